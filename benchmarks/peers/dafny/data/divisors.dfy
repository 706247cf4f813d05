// The comprehensions are what is hard: written as conditions on the members of D, this verifies.
method Divisors(n: nat) returns (D: set<int>)
  requires n > 0
  ensures D == set d | 1 <= d <= n && n % d == 0
{
  var k: nat;
  k, D := 0, {};
  while k < n
    invariant k <= n && D == set d | 1 <= d <= k && n % d == 0
    decreases n - k
  {
    if n % (k + 1) == 0 { k, D := k + 1, D + {k + 1}; } else { k := k + 1; }
  }
}
