// Private to uriel: not installed.
#pragma once

#include "logic/data/datatype.hpp"
#include "logic/values/value.hpp"

// The operators on sequences, finite sets, bags, maps, datatypes and characters. Each is a term of
// `Op::Data`. Sequences are arrays, so `s[i]`, `s[i := x]` and `length(s)` are the arrays' own.
//
// An empty literal and a constructor may have unknown types within their own. Every builder, those
// of `build.hpp` and `coerce` too, infers them from what they are put beside. Every builder throws
// `TypeError`, in words that are fit for users.
namespace uriel::logic {

enum class DataOp : std::uint8_t {
    Sequence,      ///< `[x, y]`
    Concatenation, ///< `s ++ t`
    Slice,         ///< `s[i..j]`
    Reverse,
    Head,
    Tail,
    Set, ///< `{x, y}`
    Union,
    Intersection,
    Difference, ///< of sets
    Subset,
    BagSum,
    BagDifference,
    Multiplicity, ///< `b[x]`
    In,           ///< (x, collection)
    Size,         ///< `#c`
    SumOf,        ///< `sum(c)`
    Least,        ///< `min(c)`
    Greatest,     ///< `max(c)`
    ToSet,
    ToBag,
    Map,       ///< `map{k |-> v}`: keys and values in turn; of equal keys the last counts
    Lookup,    ///< `m[k]`
    Update,    ///< `m[k := v]`
    Without,   ///< `m - A`
    Keys,      ///< `dom(m)`
    Values,    ///< `ran(m)`
    Construct, ///< `name()` is the constructor's
    Field,     ///< `name()` is the field's
    Is,        ///< `name()` is the constructor's
    WithField, ///< (value, new field), for `r.field := E`; unspecified for another constructor
    Height,    ///< how many constructors a value holds: the measure of structural recursion
    Code,      ///< of a character
    Character, ///< of a code; `char("a")` is this of 97
};

inline constexpr std::size_t data_operator_count = static_cast<std::size_t>(DataOp::Character) + 1;

/// The codes of characters are those up to the last, but for the surrogates.
inline constexpr std::int64_t first_surrogate = 0xD800;
inline constexpr std::int64_t last_surrogate = 0xDFFF;
inline constexpr std::int64_t last_character = 0x10FFFF;

/// All that is known of one of these operators.
struct DataRow {
    /// How it is written: a function's name, a sign, or a bracket.
    std::string_view spelling;
    /// The operands' types, then `>` and the result's: `a` and `b` are any types, `n` one of
    /// numbers, `Z`, `B` and `H` (Char) themselves; `Qa` a sequence, `Sa` a set, `Ga` a bag, `Ca`
    /// any of those three, `Mab` a map. Empty for an operator that has a builder of its own.
    std::string_view signature;
    /// Nothing outside its domain. It is given the term for its name and its type.
    std::optional<Value> (*calculate)(Term, std::span<const Value>);
};
const DataRow& row_of(DataOp op);
std::optional<DataOp> data_operator_of(Term term);
bool is(Term term, DataOp op);

/// An operator with a signature; or `Sequence`, `Set` or `Map`, over any number of operands.
Term make(DataOp op, std::span<const Term> operands);
Term make(DataOp op, std::initializer_list<Term> operands);
/// `type` is of the kind `Data`, and may have unknown parts: see `DataDeclaration::fresh_type`.
Term construct(Type type, std::string_view constructor, std::span<const Term> fields);
/// Of a datatype or a record; or "1", "2", ... of a pair or a tuple.
Term select(Term value, std::string_view field);
Term with_field(Term value, std::string_view field, Term changed);
Term is_made_by(Term value, std::string_view constructor);
/// An `Op::Pair` of two parts, or a `Construct` of more.
Term tuple_of(std::span<const Term> parts);
/// `bag{}`, of an unknown type.
Term empty_bag();
Term character(char32_t code);
Term string_of(std::u32string_view text);
/// Any data operator from the parts that `Term` shows of it, with its types checked.
Term remake_data(std::int64_t number, std::span<const Term> operands, Type type,
                 const std::string& label);

/// The operators that one spelling may stand for, told apart by the types of the operands:
/// `a + b` and `a - b` of numbers, bags, sets and maps; `<` and its kin of numbers and characters;
/// `c[i]` and `c[i := x]` of arrays, bags and maps. Any other `op` is made as usual.
Term make_overloaded(Op op, std::span<const Term> operands);

/// The formula that says that the operator at the top of the term, one of `Op::Data`, is within its
/// domain; `true` for a total one. It says nothing of the operands' own operators.
Term is_defined(Term term);

/// The term that denotes the value. Nothing where it holds a member of a declared type.
std::optional<Term> literal_of(const Value& value, Type type);

} // namespace uriel::logic
