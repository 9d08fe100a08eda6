//! Ordering things after what they depend on.

/// The numbers below `count`, each after all that `before` gives for it and otherwise in order;
/// or else a cycle, in which each depends on the next and the last on the first.
pub(crate) fn sort_topologically(
    count: usize,
    before: impl Fn(usize) -> Vec<usize>,
) -> Result<Vec<usize>, Vec<usize>> {
    let (mut entered, mut placed) = (vec![false; count], vec![false; count]);
    let mut order = Vec::with_capacity(count);
    for root in 0..count {
        if std::mem::replace(&mut entered[root], true) {
            continue;
        }
        // An explicit stack, since chains of parts can be long.
        let mut path = vec![(root, before(root).into_iter())];
        while let Some((at, pending)) = path.last_mut() {
            match pending.find(|&next| !placed[next]) {
                Some(next) if entered[next] => {
                    let path = path.iter().map(|step| step.0);
                    return Err(path.skip_while(|&step| step != next).collect());
                }
                Some(next) => {
                    entered[next] = true;
                    path.push((next, before(next).into_iter()));
                }
                None => {
                    placed[*at] = true;
                    order.push(*at);
                    path.pop();
                }
            }
        }
    }
    Ok(order)
}
