// The set of a sequence's members is a comprehension.
function Members<T>(s: seq<T>): set<T>
{ set x | x in s }

method CountDistinct<T(==)>(s: seq<T>) returns (c: nat)
  ensures c == |Members(s)|
{
  var k: nat, seen: set<T>;
  k, seen, c := 0, {}, 0;
  while k < |s|
    invariant k <= |s| && seen == Members(s[..k]) && c == |seen|
    decreases |s| - k
  {
    if s[k] in seen { k := k + 1; } else { k, seen, c := k + 1, seen + {s[k]}, c + 1; }
  }
}
