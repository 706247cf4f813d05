// Dafny has no reversal: the postcondition of Rev says what a built-in one would.
function method Rev<T>(s: seq<T>): seq<T>
  ensures |Rev(s)| == |s| && forall i :: 0 <= i < |s| ==> Rev(s)[i] == s[|s| - 1 - i]
{ if s == [] then [] else Rev(s[1..]) + [s[0]] }

datatype Queue = Queue(front: seq<int>, back: seq<int>)

function Contents(q: Queue): seq<int>
{ q.front + Rev(q.back) }

method Enqueue(x: int, q0: Queue) returns (q: Queue)
  ensures Contents(q) == Contents(q0) + [x]
{
  q := q0.(back := [x] + q0.back);
}

method Dequeue(q0: Queue) returns (q: Queue, x: int)
  requires Contents(q0) != []
  ensures [x] + Contents(q) == Contents(q0)
{
  q := q0;
  if q.front == [] { q := Queue(Rev(q.back), []); }
  x := q.front[0];
  q := q.(front := q.front[1..]);
}
