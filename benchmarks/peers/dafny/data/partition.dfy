method Partition(s: seq<int>, pivot: int) returns (small: seq<int>, large: seq<int>)
  ensures multiset(small) + multiset(large) == multiset(s)
  ensures forall x, y :: x in small && y in large ==> x < y
{
  var k: nat;
  k, small, large := 0, [], [];
  while k < |s|
    invariant k <= |s| && multiset(small) + multiset(large) == multiset(s[..k])
    invariant forall x :: x in small ==> x < pivot
    invariant forall x :: x in large ==> pivot <= x
    decreases |s| - k
  {
    if s[k] < pivot { small := small + [s[k]]; } else { large := large + [s[k]]; }
    k := k + 1;
  }
}
