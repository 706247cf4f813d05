// Dafny has no reversal: the postcondition of Rev says what a built-in one would.
function method Rev<T>(s: seq<T>): seq<T>
  ensures |Rev(s)| == |s| && forall i :: 0 <= i < |s| ==> Rev(s)[i] == s[|s| - 1 - i]
{ if s == [] then [] else Rev(s[1..]) + [s[0]] }

method Palindrome(s: string) returns (yes: bool)
  ensures yes <==> s == Rev(s)
{
  var k: nat := 0;
  while 2 * k < |s| && s[k] == s[|s| - 1 - k]
    invariant k <= |s| && forall i :: 0 <= i < k ==> s[i] == s[|s| - 1 - i]
    decreases |s| - k
  {
    k := k + 1;
  }
  yes := 2 * k >= |s|;
}
