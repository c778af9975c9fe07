//! Counts trees exactly.

use alloc::vec::Vec;
use core::fmt;

use super::graph::Graph;

/// The number of trees in a forest: an integer of any size, or infinite. It displays in decimal, or as `infinite`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    /// Least significant first, the last not zero. `None` is infinite.
    limbs: Option<Vec<u64>>,
}

impl Count {
    /// Whether the grammar has a cycle that this text goes round.
    pub fn is_infinite(&self) -> bool {
        self.limbs.is_none()
    }

    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        match self.limbs.as_deref()? {
            [] => Some(0),
            &[low] => Some(low.into()),
            &[low, high] => Some(u128::from(high) << 64 | u128::from(low)),
            _ => None,
        }
    }

    /// The number's digits in base 2⁶⁴, least significant first, for a big-integer crate. `None` if it is infinite.
    pub fn to_digits(&self) -> Option<Vec<u64>> {
        self.limbs.clone()
    }

    /// Counts the trees of the last of `live`, which lists it and all below it, children first.
    pub(super) fn of(graph: &Graph, live: &[u32]) -> Self {
        if live.iter().any(|&id| graph.vertex(id).looping.is_some()) {
            return Self { limbs: None };
        }
        // A count is dropped after its last parent, or a long list of ambiguous items would hold them all.
        let mut last_parent = alloc::vec![0; graph.vertices.len()];
        let children = |id| graph.alternatives_of(id).iter().flat_map(|alternative| alternative.children());
        live.iter().for_each(|&id| children(id).for_each(|child| last_parent[child as usize] = id));
        // An empty count stands for one, so an unambiguous forest allocates nothing.
        let mut counts: Vec<Vec<u64>> = alloc::vec![Vec::new(); graph.vertices.len()];
        let mut sum = Vec::new();
        for &id in live {
            sum.clear();
            let count =
                |child: u32| counts.get(child as usize).filter(|count| !count.is_empty()).map_or(&[1][..], |c| c);
            for alternative in graph.alternatives_of(id) {
                add_product(&mut sum, count(alternative.left), count(alternative.right));
            }
            if sum != [1] {
                counts[id as usize].clone_from(&sum);
            }
            children(id).filter(|&c| last_parent[c as usize] == id).for_each(|c| counts[c as usize] = Vec::new());
        }
        Self { limbs: Some(if sum.is_empty() { alloc::vec![1] } else { sum }) }
    }
}

fn add_product(sum: &mut Vec<u64>, a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    sum.resize(sum.len().max(a.len() + b.len()) + 1, 0);
    for (shift, &factor) in short.iter().enumerate() {
        let mut carry = 0u128;
        for (limb, digit) in sum[shift..].iter_mut().zip(long.iter().copied().chain(core::iter::repeat(0))) {
            carry += u128::from(*limb) + u128::from(factor) * u128::from(digit);
            *limb = carry as u64;
            carry >>= 64;
        }
    }
    while sum.last() == Some(&0) {
        sum.pop();
    }
}

impl From<u128> for Count {
    fn from(number: u128) -> Self {
        let mut limbs = Vec::new();
        add_product(&mut limbs, &[1], &[number as u64, (number >> 64) as u64]);
        Self { limbs: Some(limbs) }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const GROUP: u128 = 10u128.pow(19);
        let Some(mut limbs) = self.limbs.clone() else { return f.write_str("infinite") };
        let mut groups = Vec::new();
        while !limbs.is_empty() {
            let mut remainder = 0;
            for limb in limbs.iter_mut().rev() {
                let value = remainder << 64 | u128::from(*limb);
                *limb = (value / GROUP) as u64;
                remainder = value % GROUP;
            }
            groups.push(remainder as u64);
            limbs.pop_if(|limb| *limb == 0);
        }
        write!(f, "{}", groups.pop().unwrap_or(0))?;
        groups.iter().rev().try_for_each(|group| write!(f, "{group:019}"))
    }
}
