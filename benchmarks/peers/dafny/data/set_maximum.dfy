// max(S) is written as "an upper bound that is attained".
method SetMaximum(S: set<int>) returns (m: int)
  requires S != {}
  ensures m in S && forall y :: y in S ==> y <= m
{
  m :| m in S;
  var todo := S;
  while todo != {}
    invariant m in S && todo <= S && forall y :: y in S - todo ==> y <= m
    decreases todo
  {
    var x :| x in todo;
    m, todo := if m < x then x else m, todo - {x};
  }
}
