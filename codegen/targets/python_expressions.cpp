#include "codegen/targets/python_expressions.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::codegen {
namespace {

using enum Operation;

const std::map<Operation, Pattern>& python_patterns() {
    // clang-format off
    static const std::map<Operation, Pattern> table{
        {Default, {"0"}},
        {Conditional, {"{1>} if {0>} else {2<}", Binding::Choice}},
        {Or, {"{0<} or {1<}", Binding::Or}},
        {And, {"{0<} and {1<}", Binding::And}},
        {Not, {"not {0<}", Binding::Not}},
        {Equal, {"{0>} == {1>}", Binding::Relation}},
        {Unequal, {"{0>} != {1>}", Binding::Relation}},
        {Less, {"{0>} < {1>}", Binding::Relation}},
        {AtMost, {"{0>} <= {1>}", Binding::Relation}},
        {Subset, {"{0>} <= {1>}", Binding::Relation}},
        {Greater, {"{0>} > {1>}", Binding::Relation}},
        {AtLeast, {"{0>} >= {1>}", Binding::Relation}},
        {Add, {"{0<} + {1>}", Binding::Sum}},
        {Concatenate, {"{0<} + {1>}", Binding::Sum}},
        {BagSum, {"{0<} + {1>}", Binding::Sum}},
        {Subtract, {"{0<} - {1>}", Binding::Sum}},
        {Difference, {"{0<} - {1>}", Binding::Sum}},
        {BagDifference, {"{0<} - {1>}", Binding::Sum}},
        {Multiply, {"{0<} * {1>}", Binding::Product}},
        {Divide, {"{0<} / {1>}", Binding::Product}},
        {Quotient, {"{0<} // {1>}", Binding::Product}},
        {Remainder, {"{0<} % {1>}", Binding::Product}},
        {Mod, {"{0<} % abs({1})", Binding::Product}},
        {Div, {"_div({0}, {1})"}},
        {Negate, {"-{0>}", Binding::Sign}},
        {Power, {"{0>} ** {1>}", Binding::Power}},
        {Union, {"{0<} | {1>}", Binding::Union}},
        {Intersection, {"{0<} & {1>}", Binding::Meet}},
        {Min, {"min({0}, {1})"}},
        {Max, {"max({0}, {1})"}},
        {Abs, {"abs({0})"}},
        {Floor, {"math.floor({0})"}},
        {Code, {"ord({0})"}},
        {OfCode, {"chr({0})"}},
        {Index, {"{0.}[{1}]"}},
        {Lookup, {"{0.}[{1!}]"}},
        {Multiplicity, {"{0.}[{1!}]"}},
        {Size, {"len({0})"}},
        {IsEmpty, {"len({0}) == 0", Binding::Relation}},
        {Slice, {"{0.}[{1}:{2}]"}},
        {Reverse, {"{0.}[::-1]"}},
        {Head, {"{0.}[0]"}},
        {Tail, {"{0.}[1:]"}},
        {Stored, {"_stored({0}, {1}, {2})"}},
        {Updated, {"{**{0.}, {1!}: {2}}"}},
        {Occurs, {"{1>} in {0>}", Binding::Relation}},
        {Least, {"min({0})"}},
        {Greatest, {"max({0})"}},
        {Items, {"{0.}.elements()"}},
        {Sorted, {"sorted({0})"}},
        {Without, {"_without({0}, {1})"}},
        {Keys, {"set({0})"}},
        {Subsets, {"_subsets({0})"}},
        {Height, {"_height({0})"}},
        {Push, {"{0.}.append({1})"}},
        {Append, {"{0.}.extend({1})"}},
        {Truncate, {"del {0.}[{1}:]"}},
        {DropFirst, {"del {0.}[0]"}},
        {Insert, {"{0.}.add({1!})"}},
        {InsertAll, {"{0.}.update({1})"}},
        {Erase, {"{0.}.discard({1!})"}},
        {EraseKey, {"{0.}.pop({1!}, None)"}},
        {AddCopy, {"{0.}[{1!}] += 1"}},
        {RemoveCopy, {"_remove_one({0}, {1!})"}},
        {Require, {"_require({0}, {S})"}},
        {Abort, {"raise AssertionError({S})"}},
        {IsGiven, {"arguments.has({S})"}},
        {Supply, {"arguments.supply({S})"}},
        {Demand, {"arguments.demand({S})"}},
        {Refuse, {"arguments.check({0}, {S})"}},
        {Ignore, {"arguments.ignore({S})"}},
        {IsCalled, {"arguments.calls({S})"}},
        {FinishCall, {"arguments.finish_call()"}},
        {Finish, {"arguments.finish()"}},
    };
    // clang-format on
    return table;
}

/// Whether its values can be hashed as they are, and never change.
bool is_frozen(const Shape& shape) {
    return shape.is(Shape::Kind::Tuple) ? std::ranges::all_of(shape.parts, is_frozen)
           : shape.is(Shape::Kind::Data)
               ? shape.data->form != DataShape::Form::Record
               : shape.is_string() || (shape.is_scalar() && !shape.is(Shape::Kind::Opaque));
}

std::string python_string(std::u32string_view text) {
    std::string made = "\"";
    for (const char32_t code : text) {
        const auto number = static_cast<std::uint32_t>(code);
        made += code == '\n'                  ? "\\n"
                : code == '"' || code == '\\' ? std::string{'\\', static_cast<char>(code)}
                : code >= ' ' && code <= '~'  ? std::string(1, static_cast<char>(code))
                : code <= 0xFFFF              ? fmt::format("\\u{:04x}", number)
                                              : fmt::format("\\U{:08x}", number);
    }
    return made + '"';
}

/// Python refuses a literal of very many digits.
std::string python_integer(const Number& value) {
    if (value.bits() < 2000) {
        return value.to_string();
    }
    const std::uint32_t half = static_cast<std::uint32_t>(value.bits() / 2);
    const Number base = Number(2).pow(half);
    return fmt::format("(({} << {}) + {})", python_integer(value.div(base)), half,
                       python_integer(value.mod(base)));
}

} // namespace

std::string PythonExpressions::quoted(std::string_view text) {
    return python_string(code_points(text));
}

std::string PythonExpressions::type(const Shape& shape) {
    using enum Shape::Kind;
    static const std::map<Shape::Kind, std::string> words{
        {Bool, "bool"}, {Int, "int"},     {Real, "Fraction"}, {Char, "str"},   {Seq, "list"},
        {Set, "set"},   {Bag, "Counter"}, {Map, "dict"},      {Tuple, "tuple"}};
    if (shape.is(Opaque) || shape.is_string()) {
        return shape.is(Opaque) ? opaque_names_.at(shape.name) : "str";
    }
    return (shape.is(Data)     ? names_.at(shape.data->declared)
            : shape.is(Object) ? names_.at(shape.object)
                               : words.at(shape.kind)) +
           (shape.parts.empty() ? "" : "[" + types(shape.parts) + "]");
}

std::string PythonExpressions::type_key(const Shape& shape) {
    using enum Shape::Kind;
    static const std::map<Shape::Kind, std::string> words{
        {Bool, "Bool"},      {Int, "Z"},       {Real, "R"},   {Char, "Char"},
        {Opaque, "element"}, {Seq, "seq"},     {Set, "set"},  {Bag, "bag"},
        {Map, "map"},        {Tuple, "tuple"}, {Data, "data"}};
    const auto keys_of = [&](const std::vector<Shape>& shapes) {
        return shapes | std::views::transform([&](const Shape& each) { return type_key(each); }) |
               std::ranges::to<std::vector>();
    };
    const std::string kind = shape.is_string() ? "String" : words.at(shape.kind);
    std::vector<std::string> parts = keys_of(shape.parts);
    std::string key = shape.is(Data) ? "type " + names_.at(shape.data->declared) : kind;
    for (const std::string& part : shape.is_string() ? std::vector<std::string>() : parts) {
        key += " (" + part.substr(1, part.size() - 2) + ")";
    }
    key = '"' + key + '"';
    if (!type_rows_.try_emplace(key).second) {
        return key;
    }
    if (shape.is(Data)) {
        parts.clear();
        for (const auto [which, constructor] :
             std::views::enumerate(shape.data->declared->constructors)) {
            std::vector<std::string> row{quoted(constructor.name), names_.at(&constructor)};
            row.append_range(keys_of(shape.fields(static_cast<std::size_t>(which))));
            parts.push_back(fmt::format("({})", fmt::join(row, ", ")));
        }
    }
    type_rows_[key] =
        fmt::format("(\"{}\",{}{})", kind, parts.empty() ? "" : " ", fmt::join(parts, ", "));
    return key;
}

std::string PythonExpressions::strictly(const Expression& expression) {
    return is_frozen(expression.shape) ? print(expression).at(Binding::Union)
                                       : "hashable(" + argument(expression) + ")";
}

Text PythonExpressions::numeral(const Expression& expression) {
    const Number& value = expression.number;
    if (expression.shape.is(Shape::Kind::Real)) {
        return {"Fraction(" + python_integer(value.numerator()) +
                (value.is_integer() ? "" : ", " + python_integer(value.denominator())) + ")"};
    }
    return {python_integer(value), value.sign() < 0 ? Binding::Sign : Binding::Primary};
}

/// Of a list of items, or a comprehension, without its brackets.
Text PythonExpressions::gathered(const Shape& shape, const std::string& items) {
    switch (shape.kind) {
    case Shape::Kind::Seq:
        return {shape.is_string() ? "\"\".join([" + items + "])" : "[" + items + "]"};
    case Shape::Kind::Bag: return {items.empty() ? "Counter()" : "Counter([" + items + "])"};
    default: return {items.empty() && shape.is(Shape::Kind::Set) ? "set()" : "{" + items + "}"};
    }
}

Text PythonExpressions::collection(const Expression& expression) {
    const Shape& shape = expression.shape;
    if (shape.is_string() && std::ranges::all_of(expression.operands, [](const Expression& item) {
            return item.is(Character);
        })) {
        std::u32string text;
        for (const Expression& item : expression.operands) {
            text += static_cast<char32_t>(*item.number.to_int64());
        }
        return {python_string(text)};
    }
    if (shape.is_string() && expression.operands.size() == 1) {
        return print(expression[0]);
    }
    std::string items;
    for (const auto [position, item] : std::views::enumerate(expression.operands)) {
        const bool is_value = shape.is(Shape::Kind::Map) && position % 2 == 1;
        items += (is_value       ? ": "
                  : position > 0 ? ", "
                                 : "") +
                 (is_value || shape.is(Shape::Kind::Seq) ? argument(item) : strictly(item));
    }
    return gathered(shape, items);
}

Text PythonExpressions::data(const Expression& expression) {
    const Shape& shape = expression.is(Construct) ? expression.shape : expression[0].shape;
    if (shape.is(Shape::Kind::Tuple)) {
        return {"(" + arguments(expression.operands) + ")"};
    }
    const DataShape::Constructor& constructor =
        shape.data->declared->constructors[expression.constructor];
    const std::string& made = names_.at(&constructor);
    if (expression.is(Construct)) {
        return {shape.is_scalar() ? made : made + "(" + arguments(expression.operands) + ")"};
    }
    const std::string whole = print(expression[0]).at(Binding::Primary);
    if (expression.is(Is)) {
        return shape.is_scalar() ? Text{whole + " == " + made, Binding::Relation}
                                 : Text{"isinstance(" + whole + ", " + made + ")"};
    }
    const std::string& field = names_.at(&constructor.fields[expression.field]);
    return {expression.is(Field)
                ? whole + "." + field
                : fmt::format("replace({}, {}={})", whole, field, argument(expression[1]))};
}

Text PythonExpressions::fold(const Expression& expression) {
    const Scope names(*this, 0);
    std::string clauses;
    for (const Expression& clause :
         expression.operands | std::views::take(expression.operands.size() - 1)) {
        const bool starts_at_zero =
            clause.is(ForRange) && clause[0].is(Numeral) && clause[0].number.is_zero();
        const std::string source =
            !clause.is(ForRange)
                ? print(clause[0]).at(Binding::Or)
                : "range(" + (starts_at_zero ? argument(clause[1]) : arguments(clause.operands)) +
                      ")";
        clauses +=
            clause.is(Filter) ? " if " + source : " for " + bind(clause.variable) + " in " + source;
    }
    const Expression& body = expression.operands.back();
    if (expression.is(Gather)) {
        return gathered(expression.shape,
                        (expression.shape.is(Shape::Kind::Seq) ? argument(body) : strictly(body)) +
                            clauses);
    }
    static const std::map<Operation, std::string> functions{{All, "all"},   {Any, "any"},
                                                            {Sum, "sum"},   {Product, "math.prod"},
                                                            {MinOf, "min"}, {MaxOf, "max"}};
    const bool has_start =
        expression.shape.is(Shape::Kind::Real) && (expression.is(Sum) || expression.is(Product));
    // A call from a generator would use the interpreter's own stack, which has a limit.
    const std::string items = is_in_recursion_ || has_start ? "[" + argument(body) + clauses + "]"
                                                            : argument(body) + clauses;
    return {fmt::format("{}({}{})", functions.at(expression.operation), items,
                        !has_start           ? ""
                        : expression.is(Sum) ? ", Fraction(0)"
                                             : ", start=Fraction(1)")};
}

Text PythonExpressions::print(const Expression& expression) {
    const Shape& shape = expression.shape;
    const auto as = [&](std::string_view text, Binding binding = Binding::Primary) {
        return fill({text, binding}, expression);
    };
    if (expression.is(Size) && expression[0].shape.is(Shape::Kind::Bag)) {
        return as("{0.}.total()");
    }
    if (expression.is(Not) && (expression[0].is(IsEmpty) || expression[0].is(Contains))) {
        return fill(
            {expression[0].is(IsEmpty) ? "len({0}) > 0" : "{1!} not in {0>}", Binding::Relation},
            expression[0]);
    }
    if (const auto row = python_patterns().find(expression.operation);
        row != python_patterns().end()) {
        return fill(row->second, expression);
    }
    switch (expression.operation) {
    case Truth: return {expression.number.is_zero() ? "False" : "True"};
    case Numeral: return numeral(expression);
    case Character:
        return {
            python_string(std::u32string(1, static_cast<char32_t>(*expression.number.to_int64())))};
    case Operation::Name: return {names_.at(expression.variable)};
    case Convert: return shape.is(Shape::Kind::Real) ? as("Fraction({0})") : print(expression[0]);
    case Copy:
        if (expression.number > 1 || (expression.number == 1 && shape.is(Shape::Kind::Data))) {
            return {"_copy(" + argument(expression[0]) + ", " + expression.number.to_string() +
                    ")"};
        }
        return expression.number.is_zero()
                   ? print(expression[0])
                   : Text{type({shape.kind}) + "(" + argument(expression[0]) + ")"};
    case Apply: return {names_.at(expression.routine) + "(" + arguments(expression.operands) + ")"};
    case Member:
        return {fmt::format("{}[{}]", print(expression[0]).at(Binding::Primary), expression.field)};
    case WithMember:
        return {fmt::format("_stored({}, {}, {})", argument(expression[0]), expression.field,
                            argument(expression[1]))};
    case Collection: return collection(expression);
    case Contains: return as("{1!} in {0>}", Binding::Relation);
    case Filled:
        return shape.is_string()                 ? as("{1>} * {0>}", Binding::Product)
               : expression[1].shape.is_scalar() ? as("[{1}] * {0>}", Binding::Product)
                                                 : as("[{1} for _ in range({0})]");
    case Total: return as(shape.is(Shape::Kind::Real) ? "sum({0}, Fraction(0))" : "sum({0})");
    case First:
        return as((shape.is_scalar() && is_frozen(shape)) || shape.is_string()
                      ? "min({0})"
                      : "min({0}, key=_order)");
    case Collected:
    case Values: {
        const std::string items =
            expression.is(Values) ? as("{0.}.values()").text : argument(expression[0]);
        return {type({shape.kind}) + "(" +
                (is_frozen(shape.parts[0]) ? items : "map(hashable, " + items + ")") + ")"};
    }
    case Argument:
        return {"arguments.read(" + quoted(expression.text) + ", " + type_key(shape) + ")"};
    case Show:
        return {fmt::format("arguments.show({}, {}, {})", quoted(expression.text),
                            argument(expression[0]), type_key(expression[0].shape))};
    default: return expression.is_fold() ? fold(expression) : data(expression);
    }
}

} // namespace uriel::codegen
