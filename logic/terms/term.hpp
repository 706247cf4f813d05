#pragma once

#include "logic/terms/type.hpp"
#include "logic/values/number.hpp"

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace uriel::logic {

enum class Op : std::uint8_t {
    True,
    False,
    Numeral, ///< of type Int when the number is whole, else Real

    // Free names. The same spelling under two of these is two different names.
    Constant, ///< declared by `const`; function bodies may mention it, so it is never assigned
    Variable,
    Initial, ///< `x0`
    Bound,   ///< `index()` counts bound variables outward, from the last of the nearest binder

    Not,
    And,
    Or,
    Implies,
    Iff,
    Ite,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,

    Add,
    Sub,
    Mul,
    Neg,
    Divide, ///< of reals
    Div,    ///< Euclidean
    Mod,
    Power,
    Min,
    Max,
    Abs,
    ToReal,
    Floor,

    Select,
    Store, ///< (array, index, value); changes nothing when the index is out of range
    Length,
    BagLiteral,
    Pair,
    First,
    Second,

    // Binders: `bindings()`, and the two children `range()` and `body()`.
    Forall,
    Exists,
    Sum,
    Product,
    Count, ///< its body is 1
    MaxOf,
    MinOf,
    BagOf,
    SetOf, ///< the set of the body's values

    Apply,       ///< of `function()`
    Symbol,      ///< an uninterpreted function, `name()`, applied to the children
    SetOperator, ///< `index()` says which; see `logic/sets`
    Trigger,     ///< (formula, pattern...): the formula, with a hint for its enclosing quantifier

    Local, ///< the name of a bound variable, while a transformation has its binder open

    Data,        ///< `index()` says which; see `logic/data`
    SeqOf,       ///< binds one integer: the body's values, in rising order of that
    FiniteSetOf, ///< the set of the body's values; unspecified when the range is not finite
};

/// What kind of thing an operator is. `operator_table.cpp` gives each its family; nothing depends
/// on the order of `Op`.
enum class Family : std::uint8_t {
    Literal,
    Name,
    Bound,
    Connective,
    Conditional,
    Equality,
    Order,
    Ring,       ///< `+ - *`
    Arithmetic, ///< the other operators on numbers
    Array,
    Bag,
    Tuple,
    Quantifier,
    Fold,
    Comprehension,
    Application,
    Symbol,
    SetTheory,
    Hint,
    Data,
};

Family family_of(Op op);

/// The serial number of names that mean something only within one transformation.
inline constexpr std::uint32_t private_serial = 0x7fff'ffff;

struct Function;

/// A bound variable. The name is a hint for printing and plays no part in equality.
struct Binding {
    std::string name;
    Type type;
};

/// An immutable, typed, hash-consed term: one pointer, safe to share between threads, never freed.
/// Terms that differ only in the names of bound variables are equal. Make them with `build.hpp`.
class Term {
public:
    /// The default is `true`.
    Term();

    [[nodiscard]] Op op() const { return node_->op; }
    [[nodiscard]] bool is(Op wanted) const { return node_->op == wanted; }
    [[nodiscard]] Type type() const { return node_->type; }
    [[nodiscard]] std::span<const Term> children() const { return node_->children; }
    [[nodiscard]] Term operator[](std::size_t position) const { return node_->children[position]; }

    [[nodiscard]] Family family() const { return node_->family; }
    [[nodiscard]] bool is(Family wanted) const { return node_->family == wanted; }
    [[nodiscard]] bool is_name() const { return is(Family::Name); }
    [[nodiscard]] bool is_relation() const { return is(Family::Equality) || is(Family::Order); }
    [[nodiscard]] bool is_binder() const {
        return is_quantifier() || is_fold() || is(Family::Comprehension);
    }
    [[nodiscard]] bool is_quantifier() const { return is(Family::Quantifier); }
    [[nodiscard]] bool is_fold() const { return is(Family::Fold); }

    /// Of a name (`x` for `x0`) or a symbol; the label or text of a set operator.
    [[nodiscard]] const std::string& name() const { return node_->detail->name; }
    /// Of a bound variable or a set operator; for a name, 0 unless it was made to be fresh.
    [[nodiscard]] std::uint32_t index() const { return node_->index; }
    [[nodiscard]] const Number& number() const { return node_->detail->number; }
    [[nodiscard]] const Function& function() const { return *node_->detail->function; }
    [[nodiscard]] const std::vector<Binding>& bindings() const { return node_->detail->bindings; }
    /// These two hold loose bound variables: `open` gives them names.
    [[nodiscard]] Term range() const { return (*this)[0]; }
    [[nodiscard]] Term body() const { return (*this)[1]; }

    /// Whether the operator occurs anywhere in the term. Takes constant time.
    [[nodiscard]] bool contains(Op wanted) const {
        return ((node_->ops >> static_cast<unsigned>(wanted)) & 1U) != 0;
    }
    /// A bit for each operator that occurs.
    [[nodiscard]] std::uint64_t operators() const { return node_->ops; }
    /// Whether the type of some part has yet to be inferred. Takes constant time.
    [[nodiscard]] bool has_unknown_type() const { return node_->has_unknown_type; }
    /// The greatest serial number of an eigenvariable in it; 0 when there is none.
    [[nodiscard]] std::uint32_t newest() const { return node_->newest; }
    /// One more than the largest loose bound variable; 0 when there is none.
    [[nodiscard]] std::uint32_t loose() const { return node_->loose; }
    [[nodiscard]] std::uint32_t depth() const { return node_->depth; }
    /// The number of nodes, were nothing shared.
    [[nodiscard]] std::uint32_t size() const { return node_->size; }
    /// Structural, so the same in every run.
    [[nodiscard]] std::size_t hash() const { return node_->hash; }

    friend bool operator==(Term a, Term b) { return a.node_->nameless == b.node_->nameless; }
    /// An arbitrary order that is the same in every run.
    friend bool operator<(Term a, Term b);

private:
    friend class TermTable;

    struct Detail {
        std::string name;
        Number number;
        const Function* function = nullptr;
        std::vector<Binding> bindings;
    };
    struct Node {
        Op op = Op::True;
        Family family = Family::Literal;
        bool has_unknown_type = false;
        std::uint32_t index = 0;
        std::uint32_t loose = 0;
        std::uint32_t depth = 1;
        std::uint32_t size = 1;
        std::uint32_t newest = 0;
        std::uint64_t ops = 0;
        std::size_t hash = 0;
        Type type;
        std::span<const Term> children;
        const Detail* detail = nullptr;
        const Node* nameless = nullptr; // the twin whose binders carry no names
    };
    explicit Term(const Node* node) : node_(node) {}

    const Node* node_;
};

using Terms = std::vector<Term>;

} // namespace uriel::logic

template <> struct std::hash<uriel::logic::Term> {
    std::size_t operator()(uriel::logic::Term term) const noexcept { return term.hash(); }
};
