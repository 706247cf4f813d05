// The sum of a prefix recurses on its length, which suits this loop and is easier than the sum of a slice.
function Sum(s: seq<int>, n: nat): int
  requires n <= |s|
{ if n == 0 then 0 else Sum(s, n - 1) + s[n - 1] }

method RunningTotals(s: seq<int>) returns (t: seq<int>, total: int)
  ensures |t| == |s| && total == Sum(s, |s|)
  ensures forall i :: 0 <= i < |s| ==> t[i] == Sum(s, i + 1)
{
  t, total := [], 0;
  while |t| < |s|
    invariant |t| <= |s| && total == Sum(s, |t|)
    invariant forall i :: 0 <= i < |t| ==> t[i] == Sum(s, i + 1)
    decreases |s| - |t|
  {
    total := total + s[|t|];
    t := t + [total];
  }
}
