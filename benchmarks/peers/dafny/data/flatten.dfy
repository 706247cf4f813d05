// Dafny has no reversal: the postcondition of Rev says what a built-in one would.
function method Rev<T>(s: seq<T>): seq<T>
  ensures |Rev(s)| == |s| && forall i :: 0 <= i < |s| ==> Rev(s)[i] == s[|s| - 1 - i]
{ if s == [] then [] else Rev(s[1..]) + [s[0]] }

function Max(a: int, b: int): int
{ if a < b then b else a }

datatype Tree<T> = Leaf | Node(left: Tree<T>, key: T, right: Tree<T>)

function Inorder<T>(t: Tree<T>): seq<T>
{ match t case Leaf => [] case Node(l, k, r) => Inorder(l) + [k] + Inorder(r) }

function Nodes<T>(t: Tree<T>): nat
{ match t case Leaf => 0 case Node(l, _, r) => Nodes(l) + 1 + Nodes(r) }

function Depth<T>(t: Tree<T>): nat
{ match t case Leaf => 0 case Node(l, _, r) => 1 + Max(Depth(l), Depth(r)) }

function Flip<T>(t: Tree<T>): Tree<T>
{ match t case Leaf => Leaf case Node(l, k, r) => Node(Flip(r), k, Flip(l)) }

lemma OneKeyANode<T>(t: Tree<T>)
  ensures |Inorder(t)| == Nodes(t)
{}

lemma NoDeeperThanLarge<T>(t: Tree<T>)
  ensures Depth(t) <= Nodes(t)
{}

lemma FlipTwice<T>(t: Tree<T>)
  ensures Flip(Flip(t)) == t
{}

lemma FlipReverses<T>(t: Tree<T>)
  ensures Inorder(Flip(t)) == Rev(Inorder(t))
{}
