// Dafny uses a lemma only where it is called, so the method calls the two that it needs, for all arguments.
datatype List<T> = Nil | Cons(first: T, rest: List<T>)

function Append<T>(a: List<T>, b: List<T>): List<T>
{ match a case Nil => b case Cons(x, r) => Cons(x, Append(r, b)) }

function Len<T>(a: List<T>): nat
{ match a case Nil => 0 case Cons(_, r) => 1 + Len(r) }

function Mirror<T>(a: List<T>): List<T>
{ match a case Nil => Nil case Cons(x, r) => Append(Mirror(r), Cons(x, Nil)) }

lemma AppendNil<T>(a: List<T>)
  ensures Append(a, Nil) == a
{}

lemma AppendAssociates<T>(a: List<T>, b: List<T>, c: List<T>)
  ensures Append(Append(a, b), c) == Append(a, Append(b, c))
{}

lemma AppendLength<T>(a: List<T>, b: List<T>)
  ensures Len(Append(a, b)) == Len(a) + Len(b)
{}

method ReverseList(a: List<int>) returns (r: List<int>)
  ensures r == Mirror(a)
{
  forall x: List<int> { AppendNil(x); }
  forall x: List<int>, y: List<int>, z: List<int> { AppendAssociates(x, y, z); }
  var t;
  r, t := Nil, a;
  while t.Cons?
    invariant Append(Mirror(t), r) == Mirror(a)
    decreases t
  {
    r, t := Cons(t.first, r), t.rest;
  }
}
