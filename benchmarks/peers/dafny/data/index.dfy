// The set of a sequence's members is a comprehension.
method FirstPlaces<T(==)>(s: seq<T>) returns (place: map<T, nat>)
  ensures forall x :: x in s ==> x in place && place[x] < |s| && s[place[x]] == x && x !in s[..place[x]]
{
  var k: nat;
  k, place := 0, map[];
  while k < |s|
    invariant k <= |s| && place.Keys == set x | x in s[..k]
    invariant forall x :: x in place ==>
                place[x] < k && s[place[x]] == x && forall i :: 0 <= i < place[x] ==> s[i] != x
    decreases |s| - k
  {
    if s[k] !in place { place := place[s[k] := k]; }
    k := k + 1;
  }
}
