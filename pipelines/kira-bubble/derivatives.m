(* bubble[a,b] = Integrate[1/((k^2 + m2)^a ((k + p)^2 + m2)^b), d^d k]/Pi^(d/2), with pp = p^2 Euclidean. *)
{
der[bubble[1,0], pp] -> 0,
der[bubble[1,1], pp] -> (bubble[0,2] - bubble[1,1])/(2*pp) - bubble[1,2]/2
}
