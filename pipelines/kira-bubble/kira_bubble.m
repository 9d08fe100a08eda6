{
bubble[0,2] -> 
 + bubble[1,0]*((-d+2)/(2*m2))
,
bubble[1,2] -> 
 + bubble[1,1]*((-d+3)/(pp+4*m2))
 + bubble[1,0]*((-d+2)/(2*m2*pp+8*m2^2))
}
