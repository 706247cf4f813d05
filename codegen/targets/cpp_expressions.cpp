#include "codegen/targets/cpp_expressions.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/format.h>

namespace uriel::codegen {
namespace {

using enum Operation;

const std::map<Operation, Pattern>& cpp_patterns() {
    // clang-format off
    static const std::map<Operation, Pattern> table{
        {Default, {"{T}()"}},
        {Copy, {"{T}({0})"}},
        {Not, {"!{0<}", Binding::Sign}},
        {Distinct, {"&{0.} != &{1.}", Binding::Relation}},
        {Div, {"uriel::div<{T}>({0}, {1})"}},
        {Mod, {"uriel::mod<{T}>({0}, {1})"}},
        {Power, {"uriel::power<{T}>({0}, {1!})"}},
        {Min, {"std::min<{T}>({0}, {1})"}},
        {Max, {"std::max<{T}>({0}, {1})"}},
        {Abs, {"uriel::abs<{T}>({0})"}},
        {Floor, {"uriel::floor({0})"}},
        {Code, {"static_cast<{T}>({0})"}},
        {OfCode, {"static_cast<char32_t>({0})"}},
        {Index, {"{0.}[{1}]"}},
        {Lookup, {"{0.}.at({1})"}},
        {Filled, {"{T}(uriel::count({0!}), {1!})"}},
        {Size, {"std::ssize({0})"}},
        {IsEmpty, {"{0.}.empty()"}},
        {Concatenate, {"uriel::joined({0}, {1})"}},
        {Slice, {"uriel::slice({0}, {1}, {2})"}},
        {Reverse, {"uriel::reversed({0})"}},
        {Head, {"{0.}.front()"}},
        {Tail, {"uriel::tail({0})"}},
        {Stored, {"uriel::stored({0}, {1}, {2!})"}},
        {Updated, {"uriel::stored({0}, {1!}, {2!})"}},
        {Union, {"uriel::united({0}, {1})"}},
        {BagSum, {"uriel::united({0}, {1})"}},
        {Intersection, {"uriel::intersection({0}, {1})"}},
        {Difference, {"uriel::difference({0}, {1})"}},
        {BagDifference, {"uriel::difference({0}, {1})"}},
        {Subset, {"uriel::subset({0}, {1})"}},
        {Multiplicity, {"static_cast<{T}>({0.}.count({1}))"}},
        {Occurs, {"uriel::occurs({1!}, {0})"}},
        {Contains, {"{0.}.contains({1})"}},
        {Total, {"uriel::sum<{T}>({0})"}},
        {Least, {"uriel::least({0})"}},
        {First, {"uriel::least({0})"}},
        {Greatest, {"uriel::greatest({0})"}},
        {Collected, {"uriel::collected<{T}>({0})"}},
        {Without, {"uriel::without({0}, {1})"}},
        {Keys, {"uriel::keys({0})"}},
        {Values, {"uriel::values({0})"}},
        {Subsets, {"uriel::subsets({0})"}},
        {Height, {"{T}(uriel::height({0!}))"}},
        {Push, {"{0.}.push_back({1})"}},
        {Append, {"uriel::append({0}, {1})"}},
        {Truncate, {"{0.}.resize({1})"}},
        {DropFirst, {"{0.}.erase({0.}.begin())"}},
        {Insert, {"{0.}.insert({1!})"}},
        {AddCopy, {"{0.}.insert({1!})"}},
        {InsertAll, {"uriel::insert_all({0}, {1})"}},
        {Erase, {"{0.}.erase({1!})"}},
        {EraseKey, {"{0.}.erase({1!})"}},
        {RemoveCopy, {"uriel::remove_one({0}, {1})"}},
        {Require, {"uriel::require({0}, {S})"}},
        {Abort, {"throw std::logic_error({S})"}},
        {Argument, {"arguments.read<{T}>({S})"}},
        {UnusedArgument, {"arguments.read_unused<{T}>({S})"}},
        {IsGiven, {"arguments.has({S})"}},
        {Supply, {"arguments.supply({S})"}},
        {Demand, {"arguments.demand({S})"}},
        {Refuse, {"arguments.check({0}, {S})"}},
        {Finish, {"arguments.finish()"}},
        {Ignore, {"arguments.ignore({S})"}},
        {IsCalled, {"arguments.calls({S})"}},
        {FinishCall, {"arguments.finish_call()"}},
        {Show, {"arguments.show({S}, {0})"}},
    };
    // clang-format on
    return table;
}

const std::map<Operation, Pattern>& cpp_operators() {
    static const std::map<Operation, Pattern> table{
        {Equal, {"==", Binding::Relation}},  {Unequal, {"!=", Binding::Relation}},
        {Less, {"<", Binding::Relation}},    {AtMost, {"<=", Binding::Relation}},
        {Greater, {">", Binding::Relation}}, {AtLeast, {">=", Binding::Relation}},
        {Add, {"+", Binding::Sum}},          {Subtract, {"-", Binding::Sum}},
        {Multiply, {"*", Binding::Product}}, {Divide, {"/", Binding::Product}},
        {Quotient, {"/", Binding::Product}}, {Remainder, {"%", Binding::Product}}};
    return table;
}

bool is_gmp(const Shape& shape) {
    return shape.is(Shape::Kind::Real) || (shape.is(Shape::Kind::Int) && shape.width.is_big());
}

/// Whether C++ makes the conversion unasked, and it loses nothing.
bool is_implicit(const Expression& expression) {
    if (!expression.is(Convert) || !expression.shape.is(Shape::Kind::Int)) {
        return false;
    }
    const Width from = expression[0].shape.width;
    return from.is_word() && (!is_gmp(expression.shape) || from.bits <= 32) &&
           expression.shape.width.range().contains(from.range());
}

/// Whether the operand has the operation's type with no help.
bool is_typed(const Expression& operand) {
    return !is_implicit(operand) && !operand.is(Numeral);
}

std::string escaped_in_cpp(char32_t code, char quote) {
    if (code == '\n' || code == '\t') {
        return code == '\n' ? "\\n" : "\\t";
    }
    if (code == '\\' || code == '?' || code == static_cast<char32_t>(quote)) {
        return {'\\', static_cast<char>(code)};
    }
    return code >= ' ' && code <= '~' ? std::string(1, static_cast<char>(code))
                                      : fmt::format("\\U{:08X}", static_cast<std::uint32_t>(code));
}

} // namespace

std::string CppExpressions::quoted(std::string_view text) {
    std::string made = "\"";
    for (const char byte : text) {
        made += byte >= ' ' && byte <= '~'
                    ? escaped_in_cpp(static_cast<char32_t>(byte), '"')
                    : fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
    }
    return made + '"';
}

std::string CppExpressions::type(const Shape& shape) {
    using enum Shape::Kind;
    const auto over_parts = [&](const std::string& name) {
        return shape.parts.empty() ? name : name + "<" + types(shape.parts) + ">";
    };
    switch (shape.kind) {
    case Bool: return "bool";
    case Real: return "mpq_class";
    case Char: return "char32_t";
    case Opaque: return is_in_main_ ? "uriel::Element" : opaque_names_.at(shape.name);
    case Seq:
        return shape.is_string()
                   ? "std::u32string"
                   : over_parts(is_in_datatype_ && shape.parts[0].is(Opaque) ? "uriel::Seq"
                                                                             : "std::vector");
    case Set: return over_parts("std::set");
    case Bag: return over_parts("std::multiset");
    case Map: return over_parts("std::map");
    case Tuple: return over_parts("std::tuple");
    case Data: return over_parts(names_.at(shape.data));
    case Object: return over_parts(names_.at(shape.object));
    case Int: break;
    }
    const auto [bits, is_signed] = shape.width;
    return bits == 0     ? "mpz_class"
           : bits <= 64  ? fmt::format("std::{}int{}_t", is_signed ? "" : "u", bits)
           : bits == 128 ? "uriel::Int128"
                         : fmt::format("uriel::Wide<{}>", bits);
}

/// Qualified, so that no function of an argument's own namespace is a better match.
std::string CppExpressions::callee(const Routine& routine, const TypeArguments& given) {
    if (routine.member_of != nullptr) {
        return names_.at(&routine);
    }
    std::vector<Shape> parameters = type_parameters_of(routine);
    for (Shape& parameter : parameters) {
        parameter = parameter.substituted(given);
    }
    return (routine.kind == Routine::Kind::Public ? "programs::" : "detail::") +
           names_.at(&routine) + (parameters.empty() ? "" : "<" + types(parameters) + ">");
}

/// It has no type of its own where a plain literal can give it.
Text CppExpressions::numeral(const Number& value, const Shape& shape) {
    const auto is_plain = [](const Number& whole) { return whole.abs().to_int64().has_value(); };
    if (is_plain(value)) {
        return {value.to_string(), value.sign() < 0 ? Binding::Sign : Binding::Primary};
    }
    if (shape.is(Shape::Kind::Real)) {
        const std::string top = value.numerator().to_string();
        const std::string bottom = value.denominator().to_string();
        return {is_plain(value.numerator()) && is_plain(value.denominator())
                    ? fmt::format("mpq_class({}, {})", top, bottom)
                    : fmt::format("mpq_class(\"{}/{}\")", top, bottom)};
    }
    if (shape.width.is_big()) {
        return {fmt::format("mpz_class(\"{}\")", value.to_string())};
    }
    if (shape.width.is_word()) {
        return {value.sign() < 0 ? "INT64_MIN" : value.to_string() + "U"};
    }
    const Number base = std::int64_t{1} << 32U;
    return {fmt::format("{}({}) * {} + {}", type(shape), numeral(value.div(base), shape).text,
                        base.to_string(), value.mod(base).to_string()),
            Binding::Sum};
}

Text CppExpressions::conversion(const Expression& expression) {
    const Shape& to = expression.shape;
    const Shape& from = expression[0].shape;
    if (!to.is_scalar()) {
        return fill({"uriel::cast<{T}>({0})"}, expression);
    }
    if (to.is(Shape::Kind::Real)) {
        return fill({from.width.bits <= 32 ? "{T}({0!})" : "{T}(uriel::integer<mpz_class>({0!}))"},
                    expression);
    }
    if (is_implicit(expression)) {
        return {fmt::format(fmt::runtime(to.width.is_word() ? "{}{{{}}}" : "{}({})"), type(to),
                            argument(expression[0]))};
    }
    return fill(
        {is_gmp(to) || is_gmp(from) ? "uriel::integer<{T}>({0!})" : "static_cast<{T}>({0})"},
        expression);
}

Text CppExpressions::beside(const Expression& operand) {
    return print(is_implicit(operand) ? operand[0] : operand);
}

std::string CppExpressions::argument(const Expression& expression) {
    return beside(expression).text;
}

std::string CppExpressions::strictly(const Expression& expression) {
    const Shape& shape = expression.shape;
    const std::string text = print(expression).text;
    if (expression.is(Numeral) && shape.width.is_word()) {
        return shape.width == Width{32} && expression.number > *shape.width.range().low
                   ? text
                   : type(shape) + "{" + text + "}";
    }
    // GMP's operators give expression templates, and `std::vector<bool>` gives proxies.
    const bool is_lazy =
        is_gmp(shape) && (cpp_operators().contains(expression.operation) || expression.is(Negate));
    const bool is_proxy = (shape.is(Shape::Kind::Bool) || shape.is(Shape::Kind::Opaque)) &&
                          (expression.is(Index) || expression.is(Head));
    const bool is_untyped = expression.is(Numeral) && !text.starts_with(type(shape));
    return is_lazy || is_proxy || is_untyped ? type(shape) + "(" + text + ")" : text;
}

/// One operand has the operation's type, and C++ converts the other.
Text CppExpressions::infix(const Expression& expression, std::string_view sign, Binding binding) {
    const Expression& left = expression[0];
    const Expression& right = expression[1];
    const auto is_compared_as_held = [&](const Expression& side, const Expression& other) {
        return binding == Binding::Relation && is_implicit(side) && other.is(Numeral) &&
               has_room(side[0].shape, other.shape);
    };
    const bool needs_no_help = is_typed(left) || is_typed(right) || left.shape.width == Width{32} ||
                               is_compared_as_held(left, right) || is_compared_as_held(right, left);
    const bool types_right = !needs_no_help && left.is(Numeral) && !right.is(Numeral);
    const Text first =
        needs_no_help || types_right
            ? beside(left)
            : Text{strictly(left), left.is(Numeral) ? Binding::Sum : Binding::Primary};
    const Text second = types_right ? print(right) : beside(right);
    const auto tighter = static_cast<Binding>(std::to_underlying(binding) + 1);
    return {fmt::format("{} {} {}",
                        first.at(left.is(Not)                   ? Binding::Primary
                                 : binding == Binding::Relation ? tighter
                                                                : binding),
                        sign, second.at(tighter)),
            binding};
}

Text CppExpressions::collection(const Expression& expression) {
    const Expressions& items = expression.operands;
    std::string text;
    if (items.empty()) {
        return {type(expression.shape) + "()"};
    }
    if (expression.shape.is_string() && std::ranges::all_of(items, [](const Expression& item) {
            return item.is(Character) && !item.number.is_zero();
        })) {
        for (const Expression& item : items) {
            text += escaped_in_cpp(static_cast<char32_t>(*item.number.to_int64()), '"');
        }
        return {"std::u32string(U\"" + text + "\")"};
    }
    if (!expression.shape.is(Shape::Kind::Map)) {
        return {type(expression.shape) + "{" + arguments(items) + "}"};
    }
    for (std::size_t key = 0; key < items.size(); key += 2) {
        text += fmt::format("{}{{{}, {}}}", key > 0 ? ", " : "", strictly(items[key]),
                            strictly(items[key + 1]));
    }
    return {fmt::format("uriel::map_of<{}>({{{}}})", type(expression.shape), text)};
}

Text CppExpressions::data(const Expression& expression) {
    const Shape& shape = expression.is(Construct) ? expression.shape : expression[0].shape;
    if (expression.is(Construct) &&
        (shape.data == nullptr || shape.data->form == DataShape::Form::Record)) {
        return {type(shape) + "{" + arguments(expression.operands) + "}"};
    }
    const DataShape::Constructor& constructor = shape.data->constructors[expression.constructor];
    const bool is_sum = shape.data->form == DataShape::Form::Sum;
    const std::string made =
        is_sum || shape.is_scalar() ? type(shape) + "::" + names_.at(&constructor) : "";
    if (expression.is(Construct)) {
        return {is_sum ? made + "(" + arguments(expression.operands) + ")" : made};
    }
    const std::string whole = print(expression[0]).at(Binding::Primary);
    if (expression.is(Is)) {
        return is_sum ? Text{whole + "." + names_.at(&constructor.fields) + "()"}
                      : Text{whole + " == " + made, Binding::Relation};
    }
    const std::string& field = names_.at(&constructor.fields[expression.field]);
    if (expression.is(Field)) {
        return {whole + "." + field + (is_sum ? "()" : "")};
    }
    return {is_sum ? fmt::format("uriel::with_field<{}, {}>({}, {})", expression.constructor,
                                 expression.field, whole, strictly(expression[1]))
                   : fmt::format("uriel::with({}, &{}::{}, {})", whole, type(shape), field,
                                 strictly(expression[1]))};
}

std::string CppExpressions::loop_head(const Expression& fold, std::size_t position) {
    const Expression& clause = fold[position];
    const std::string first = argument(clause[0]);
    const Shape& shape = clause.variable->shape;
    if (clause.is(ForEach)) {
        const bool is_used = std::ranges::any_of(
            fold.operands | std::views::drop(position + 1),
            [&](const Expression& later) { return mentions(later, clause.variable); });
        const std::string item =
            fmt::format("{}const {}{} {}", is_used ? "" : "[[maybe_unused]] ", type(shape),
                        shape.is_small() ? "" : "&", bind(clause.variable));
        // A part of a temporary would not outlive the loop's head.
        const Variable items{"items"};
        return clause[0].root() != nullptr || (!clause[0].is_part() && !clause[0].is(Sorted))
                   ? fmt::format("for ({} : {})", item, first)
                   : fmt::format("for (const auto {0} = {1}; {2} : {0})", bind(&items), first,
                                 item);
    }
    const Variable end{"end"};
    const bool is_simple = clause[1].is(Numeral) || clause[1].is(Operation::Name) ||
                           (clause[1].is(Size) && clause[1][0].root() != nullptr);
    const std::string past = argument(clause[1]);
    const std::string counter = bind(clause.variable);
    const std::string limit = is_simple ? print(clause[1]).at(Binding::Sum) : bind(&end);
    return fmt::format("for ({0} {1} = {2}{3}; {1} < {4}; {5})", type(shape), counter, first,
                       is_simple ? "" : ", " + limit + " = " + past, limit,
                       shape.width.bits > 128 ? counter + " = " + counter + " + 1"
                                              : "++" + counter);
}

void CppExpressions::clauses(const Expression& fold, std::size_t position,
                             const std::string& result) {
    const Expression& clause = fold[position];
    if (position + 1 < fold.operands.size()) {
        const Scope names(*this, 0);
        line((clause.is(Filter) ? "if (" + argument(clause[0]) + ")" : loop_head(fold, position)) +
             " {");
        {
            const Scope inner(*this);
            clauses(fold, position + 1, result);
        }
        return line("}");
    }
    const Text body = fold.is(All) ? Text() : beside(clause);
    switch (fold.operation) {
    case All: return line("if (" + argument(negated(clause)) + ") {\n    return false;\n}");
    case Any: return line("if (" + body.text + ") {\n    return true;\n}");
    case Sum: return line(fmt::format("{0} = {0} + {1};", result, body.at(Binding::Product)));
    case Product: return line(fmt::format("{0} = {0} * {1};", result, body.at(Binding::Sign)));
    case Gather:
        return line(fmt::format("{}.{}({});", result,
                                fold.shape.is(Shape::Kind::Seq) ? "push_back" : "insert",
                                strictly(clause)));
    default: {
        const Variable item{"item"};
        return line(fmt::format(
            "if ({0} {1} = {2}; !{3} || {1} {4} *{3}) {{\n    {3} = std::move({1});\n}}",
            type(fold.shape), bind(&item), body.text, result, fold.is(MinOf) ? "<" : ">"));
    }
    }
}

/// A lambda that is called at once.
Text CppExpressions::fold(const Expression& expression) {
    std::string outer = std::exchange(out_, {});
    const int depth = std::exchange(depth_, 0);
    {
        const Scope body(*this);
        const Variable result{"result"};
        const std::string name = bind(&result);
        const bool is_test = expression.is(All) || expression.is(Any);
        const bool is_extreme = expression.is(MinOf) || expression.is(MaxOf);
        if (!is_test) {
            line(fmt::format("{} {}{};",
                             is_extreme ? "std::optional<" + type(expression.shape) + ">"
                                        : type(expression.shape),
                             name,
                             expression.is(Sum)       ? " = 0"
                             : expression.is(Product) ? " = 1"
                                                      : ""));
        }
        clauses(expression, 0, name);
        line("return " +
             (expression.is(All)   ? "true"
              : expression.is(Any) ? "false"
              : is_extreme         ? name + ".value()"
                                   : name) +
             ";");
    }
    depth_ = depth;
    return {"[&] {\n" + std::exchange(out_, std::move(outer)) + "}()"};
}

Text CppExpressions::print(const Expression& expression) {
    if (expression.is(Filled) && expression[0].shape.width.is_word()) {
        return fill({"{T}(static_cast<std::size_t>({0}), {1!})"}, expression);
    }
    if (const auto row = cpp_patterns().find(expression.operation); row != cpp_patterns().end()) {
        return fill(row->second, expression);
    }
    if (const auto row = cpp_operators().find(expression.operation); row != cpp_operators().end()) {
        return infix(expression, row->second.text, row->second.binding);
    }
    switch (expression.operation) {
    case Truth: return {expression.number.is_zero() ? "false" : "true"};
    case Numeral: return numeral(expression.number, expression.shape);
    case Character:
        return {"U'" + escaped_in_cpp(static_cast<char32_t>(*expression.number.to_int64()), '\'') +
                "'"};
    case Operation::Name: {
        const std::string& name = names_.at(expression.variable);
        return {expression.is_last_use ? "std::move(" + name + ")" : name};
    }
    case Convert: return conversion(expression);
    case Items:
    case Sorted: return print(expression[0]);
    case Negate:
        return {"-" + (expression[0].is(Numeral) ? "(" + strictly(expression[0]) + ")"
                                                 : print(expression[0]).at(Binding::Primary)),
                Binding::Sign};
    case And: return fill({"{0<} && {1<}", Binding::And}, expression);
    case Or: {
        // Compilers ask for parentheses around `&&` here.
        const auto side = [&](const Expression& each) {
            return print(each).at(each.is(Or) ? Binding::Or : Binding::Not);
        };
        return {side(expression[0]) + " || " + side(expression[1]), Binding::Or};
    }
    case Conditional: return fill({"{0>} ? {1!} : {2!}", Binding::Choice}, expression);
    case Apply: return {callee(*expression.routine) + "(" + arguments(expression.operands) + ")"};
    case Member:
        return {fmt::format("std::get<{}>({})", expression.field, argument(expression[0]))};
    case WithMember:
        return {fmt::format("uriel::with_member<{}>({}, {})", expression.field,
                            argument(expression[0]), strictly(expression[1]))};
    case Collection: return collection(expression);
    default: return expression.is_fold() ? fold(expression) : data(expression);
    }
}

} // namespace uriel::codegen
