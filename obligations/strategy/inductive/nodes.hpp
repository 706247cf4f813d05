// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <deque>
#include <functional>
#include <map>
#include <memory_resource>
#include <unordered_map>

// The inductive search makes millions of terms, and `logic::Term`s are shared between threads and
// never freed. So it has first-order terms of its own, which last as long as one search does.
namespace uriel::obligations::inductive {

using logic::Number;
using logic::Term;
using logic::Terms;
using logic::Type;

/// In rising order of precedence, when terms are compared.
enum class Kind : std::uint8_t {
    True,
    False,
    Numeral,
    Variable,
    Constructor,
    Ite, ///< every connective is one
    Equal,
    NonNegative,
    Add,
    Mul,
    Selector,
    Tester,
    Size,  ///< `kernel::size_of`
    Other, ///< an operator of which the search knows little or nothing
    Call,  ///< of a function, or of a constant that the axioms speak of
};

struct Head;
struct Node;
struct Lemma;
using Ref = const Node*;
using Refs = std::vector<Ref>;

struct Node {
    Head* head;
    std::span<const Ref> arguments;
    std::uint32_t id;
    std::uint32_t size;
    std::uint32_t hash;
    bool is_ground;
    bool has_call;

    // What the case with this stamp has found: the normal form, and what a call waits for.
    mutable std::uint32_t stamp = 0;
    mutable Ref normal = nullptr;
    mutable Ref blocker = nullptr;
    mutable Ref value = nullptr; ///< of a call on values

    [[nodiscard]] Kind kind() const;
    [[nodiscard]] bool is(Kind wanted) const { return kind() == wanted; }
    [[nodiscard]] bool is_truth() const { return is(Kind::True) || is(Kind::False); }
    [[nodiscard]] Type type() const;
    [[nodiscard]] bool is_integer() const;
    [[nodiscard]] bool is_formula() const;
    [[nodiscard]] Ref at(std::size_t position) const { return arguments[position]; }
};

struct Literal {
    Ref atom;
    bool holds;

    bool operator==(const Literal& other) const = default;
};
using Literals = std::vector<Literal>;

/// `left` may be rewritten to `right` where the conditions hold.
struct Equation {
    Ref left;
    Ref right;
    Literals conditions;
    const Lemma* lemma = nullptr; ///< null for the definition of a function
    bool is_ordered = false;      ///< only where that makes the term smaller
};

struct Head {
    Kind kind;
    Type type;
    Term prototype; ///< over placeholders
    std::vector<Type> arguments;
    std::uint32_t id = 0;
    Number number;

    /// Of a constructor among its datatype's, and of a selector's field.
    std::size_t position = 0;
    Head* constructor = nullptr; ///< of a selector or a tester
    Head* tester = nullptr;
    std::vector<Head*> selectors;
    std::vector<bool> is_recursive_field;

    Ref meaning = nullptr; ///< of a variable that names a field: the selector's term
    Refs samples;          ///< a variable's value in each test

    std::vector<Equation> definition;
    std::vector<Equation> rules;
    int precedence = 0;
    bool is_recursive = false;
    bool is_constrained = false; ///< an axiom speaks of it
    bool is_inert = false;       ///< axioms take its calls apart, as they do those of a `lambda`
};

inline Kind Node::kind() const {
    return head->kind;
}
inline Type Node::type() const {
    return head->type;
}
inline bool Node::is_integer() const {
    return type().is(logic::TypeKind::Int);
}
inline bool Node::is_formula() const {
    return type().is(logic::TypeKind::Bool);
}

struct Shape {
    std::vector<Head*> constructors; ///< none, for a type that is no datatype
    bool is_recursive = false;
    bool is_unary = false; ///< zero and a successor
};

/// Values for variables. There are few, so it is a list.
class Bindings {
public:
    [[nodiscard]] Ref find(Ref variable) const {
        for (const auto& [key, value] : pairs_) {
            if (key == variable) {
                return value;
            }
        }
        return nullptr;
    }
    void add(Ref variable, Ref value) { pairs_.emplace_back(variable, value); }
    void clear() { pairs_.clear(); }
    [[nodiscard]] const std::vector<std::pair<Ref, Ref>>& pairs() const { return pairs_; }

private:
    std::vector<std::pair<Ref, Ref>> pairs_;
};

/// Thrown when the work that was allowed is done, or one rewriting does not end.
struct Exhausted {};
/// Thrown at a term that has a binder.
struct NotFirstOrder {};

class Store {
public:
    /// `is_over` is asked now and then, and ends the search.
    Store(std::uint64_t work, std::function<bool()> is_over);

    Ref make(Head* head, std::span<const Ref> arguments = {});
    Ref make(Head* head, std::initializer_list<Ref> arguments) {
        return make(head, std::span(arguments));
    }
    [[nodiscard]] Ref truth(bool value) const { return value ? true_ : false_; }
    Ref numeral(const Number& value);
    Ref equal(Ref a, Ref b);
    Ref ite(Ref condition, Ref then, Ref otherwise);
    Ref negation(Ref formula) { return ite(formula, false_, true_); }
    Ref add(Ref a, Ref b) { return make(add_, {a, b}); }
    Ref multiply(Ref a, Ref b) { return make(multiply_, {a, b}); }
    Ref subtract(Ref a, Ref b) { return add(a, multiply(numeral(-1), b)); }
    Ref at_most(Ref a, Ref b) { return non_negative(subtract(b, a)); }
    Ref less(Ref a, Ref b) { return at_most(add(a, numeral(1)), b); }
    Ref non_negative(Ref number) { return make(non_negative_, {number}); }
    Head* quotient();
    Ref size(Ref value);
    Ref list(std::span<const Ref> items) { return make(list_, items); }
    Ref variable(Type type, std::size_t position);
    /// The constructor over variables that stand for the fields of the value.
    Ref pattern(Head* constructor, Ref value);
    /// A value of a declared type.
    Ref element(Type type, std::size_t ordinal);
    const Shape& shape(Type type);

    /// Names that are not among the `variables` become constants.
    Ref from_term(Term term, const std::unordered_map<Term, Ref>& variables);
    Term to_term(Ref node, std::unordered_map<Ref, Term>& known);
    /// The functions and constants that have been met, in order.
    [[nodiscard]] const std::vector<Head*>& calls() const { return calls_; }

    /// Keys may be any terms. They are replaced at once, outermost first.
    Ref substitute(Ref node, const Bindings& replacements);

    void spend(std::uint64_t work);
    [[nodiscard]] std::uint64_t spent() const { return spent_; }
    /// Whether `work` gives true within so much more. Throws only when all the work is done.
    bool within(std::uint64_t allowance, const std::function<bool()>& work);
    std::uint32_t new_stamp() { return ++stamps_; }

private:
    Head* new_head(Head head);
    Head* head_like(Term term, Kind kind);
    Head* typed_head(Kind kind, Type operand, Type result);
    Ref convert(Term term, std::unordered_map<Term, Ref>& known);
    Ref offset(Ref number, const Number& amount);
    Ref convert_operator(Term term, const Refs& operands);
    Term sum_to_term(Ref sum, int sign, std::unordered_map<Ref, Term>& known);
    void grow();

    std::pmr::monotonic_buffer_resource memory_;
    std::vector<Ref> table_ = std::vector<Ref>(1024);
    std::uint32_t nodes_ = 0;
    std::deque<Head> heads_;
    std::vector<Head*> calls_;
    std::unordered_map<Term, Head*> by_prototype_;
    std::map<Number, Ref> numerals_;
    std::unordered_map<Type, std::map<Kind, Head*>> typed_;
    std::unordered_map<Type, Refs> variables_;
    std::unordered_map<Type, Refs> elements_;
    std::unordered_map<Type, Shape> shapes_;
    std::unordered_map<Ref, Ref> fields_;
    Head* add_;
    Head* multiply_;
    Head* non_negative_;
    Head* list_;
    Ref true_;
    Ref false_;

    std::uint64_t spent_ = 0;
    std::uint64_t limit_;
    std::uint64_t next_look_ = 0;
    bool has_ended_ = false;
    std::function<bool()> is_over_;
    std::uint32_t stamps_ = 0;
};

bool occurs(Ref part, Ref whole);
/// Adds those that are not there yet, parents first and from the left.
void add_subterms(Ref node, Refs& found, const std::function<bool(Ref)>& wanted);
void add_variables(Ref node, Refs& found);
/// Extends `found`. After a failure it may hold leftovers.
bool match(Ref pattern, Ref node, Bindings& found);
/// Whether it is `x + c`, for a variable and a numeral.
bool is_offset(Ref pattern);

enum class Variables : std::uint8_t { Unknown, AsConstants };
/// The lexicographic path order. With `Variables::Unknown`, it holds of every instance.
bool is_greater(Ref a, Ref b, Variables variables);

} // namespace uriel::obligations::inductive
