#include "engine/b/rules/typing/meaning.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/building.hpp"

#include <algorithm>
#include <array>

namespace uriel::engine::b::rules {
namespace {

using logic::Op;
using logic::sets::SetOp;

struct Row {
    std::string_view spelling;
    Meaning meaning;
};

constexpr std::string_view connective = "B B > B";
constexpr std::string_view order = "n n > B";
constexpr std::string_view arithmetic = "n n > n";

// The operators that `logic/sets` does not list under the same spelling.
constexpr auto rows = std::to_array<Row>({
    {"&", {Op::And, connective}},
    {"or", {Op::Or, connective}},
    {"=>", {Op::Implies, connective}},
    {"<=>", {Op::Iff, connective}},
    {"not", {Op::Not, "B > B"}},
    {"=", {Op::Eq, "a a > B"}},
    {"/=", {Op::Ne, "a a > B"}},
    {"|->", {Op::Pair, "a b > *ab"}},
    {",", {Op::Pair, "a b > *ab"}},
    {"<", {Op::Lt, order}},
    {"<=", {Op::Le, order}},
    {">", {Op::Gt, order}},
    {">=", {Op::Ge, order}},
    {"+", {Op::Add, arithmetic}},
    {"-", {Op::Sub, arithmetic}},
    {"*", {Op::Mul, arithmetic}},
    {"-", {Op::Neg, "n > n"}},
    {"rlt", {Op::Lt, order, true}},
    {"rle", {Op::Le, order, true}},
    {"rgt", {Op::Gt, order, true}},
    {"rge", {Op::Ge, order, true}},
    {"rplus", {Op::Add, arithmetic, true}},
    {"rminus", {Op::Sub, arithmetic, true}},
    {"rmul", {Op::Mul, arithmetic, true}},
    {"rdiv", {Op::Divide, arithmetic, true}},
    {"real", {Op::ToReal, "Z > n", true}},
    {"floor", {Op::Floor, "n > Z", true}},
    {"ceiling", {SetOp::Ceiling, "n > Z", true}},
    {"rpow", {SetOp::Exponent, "n Z > n", true}},
    {"rmin", {SetOp::Least, "Pn > n", true}},
    {"rmax", {SetOp::Greatest, "Pn > n", true}},
    {"/:", {SetOp::Member, "a Pa > B", false, true}},
    {"/<:", {SetOp::Subset, "Pa Pa > B", false, true}},
    {"/<<:", {SetOp::StrictSubset, "Pa Pa > B", false, true}},
});

std::size_t arity(std::string_view signature) {
    return static_cast<std::size_t>(std::count(signature.begin(), signature.end(), ' ')) - 1;
}

Formula spelled(std::string_view spelling, std::size_t operands) {
    const bool between = operands == 2 && (priority_of(spelling) || spelling.size() == 1);
    return {between ? Shape::Infix : Shape::Call, std::string(spelling), Formulas(operands)};
}

bool works_on_reals(logic::Term term) {
    const logic::Type real = logic::Type::real();
    return term.type() == real || term[0].type() == real;
}

} // namespace

std::optional<Meaning> meaning_of(const Formula& formula, bool on_sets) {
    return meaning_of(formula.text(), formula.children().size(), on_sets);
}

std::optional<Meaning> meaning_of(std::string_view spelling, std::size_t operands, bool on_sets) {
    for (const Row& row : rows) {
        if (!on_sets && row.spelling == spelling && arity(row.meaning.signature) == operands) {
            return row.meaning;
        }
    }
    const auto op = logic::sets::find_operator(spelling, operands);
    return op ? std::optional(Meaning{*op, logic::sets::describe(*op).signature}) : std::nullopt;
}

std::optional<Formula> operator_of(logic::Term term) {
    const std::size_t operands = term.children().size();
    if (operands == 0) {
        return std::nullopt;
    }
    const std::optional<SetOp> set_op = logic::sets::operator_of(term);
    const auto op = set_op ? decltype(Meaning::op)(*set_op) : decltype(Meaning::op)(term.op());
    for (const Row& row : rows) {
        const bool numeric = row.meaning.signature.find('n') != std::string_view::npos;
        if (row.meaning.op == op && !row.meaning.negated &&
            (!numeric || row.meaning.on_reals == works_on_reals(term))) {
            return spelled(row.spelling, operands);
        }
    }
    if (set_op && logic::sets::find_operator(describe(*set_op).spelling, operands) == set_op &&
        set_op != SetOp::Ceiling) {
        return spelled(describe(*set_op).spelling, operands);
    }
    return std::nullopt;
}

} // namespace uriel::engine::b::rules
