#include "frontend/pog/formulas.hpp"

#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using namespace logic;
using sets::SetOp;

constexpr int max_nesting = 2000;

std::string name_of(Node id) {
    const std::string_view suffix = id.attribute("suffix").value();
    return required_attribute(id, "value") + (suffix.empty() ? "" : "$") + std::string(suffix);
}

void add_set_types(Type type, std::vector<Type>& elements) {
    elements.push_back(type);
    for (const Type part : type.parts()) {
        add_set_types(part, elements);
    }
}

/// Files give empty sets wrong or generic types, so one that does not fit takes a type from its
/// neighbours.
Term fitting_empty_sets(const Terms& operands, const std::function<Term(const Terms&)>& build) {
    try {
        return build(operands);
    } catch (const TypeError&) {
        std::vector<Type> elements;
        for (const Term operand : operands) {
            add_set_types(operand.type(), elements);
        }
        const auto is_empty = [](Term operand) { return sets::is(operand, SetOp::Empty); };
        elements.resize(std::ranges::any_of(operands, is_empty)
                            ? std::min<std::size_t>(elements.size(), 64)
                            : 0);
        for (const Type element : elements) {
            Terms retyped = operands;
            std::ranges::replace_if(retyped, is_empty, sets::empty_set(element));
            try {
                return build(retyped);
            } catch (const TypeError&) {
                continue;
            }
        }
        throw;
    }
}

Term set_operation(SetOp op, const Terms& operands) {
    return fitting_empty_sets(operands, [op](const Terms& parts) { return sets::make(op, parts); });
}

/// As `logic::make`, but it complains in B's words.
Term logical_operation(Op op, std::string_view spelling, const Terms& operands) {
    return fitting_empty_sets(operands, [&](const Terms& parts) {
        try {
            return make(op, parts);
        } catch (const TypeError&) {
            throw TypeError(
                fmt::format("`{}` cannot take {}{}", spelling, sets::to_b(parts[0].type()),
                            parts.size() == 1 ? "" : " and " + sets::to_b(parts[1].type())));
        }
    });
}

/// `+i` and `imax` become `+` and `max`: the operands' types say as much.
std::string without_type_letter(std::string op) {
    static const std::set<std::string_view> prefixed{"min", "max", "SIGMA", "PI"};
    if (op.size() > 1 && prefixed.contains(std::string_view(op).substr(1))) {
        return op.substr(1);
    }
    if (op.size() > 1 && op.find_first_not_of("+-*/<>=") == op.size() - 1 &&
        std::string_view("irfs").find(op.back()) != std::string_view::npos) {
        op.pop_back();
    }
    return op;
}

bool is_float(Term term) {
    return term.type() == Type::declared("FLOAT");
}

Term number_literal(Node element) {
    const std::string text = required_attribute(element, "value");
    const bool is_real = is_element(element, "Real_Literal");
    const bool well_formed =
        text.find_first_not_of(is_real ? "-.0123456789" : "-0123456789") == std::string::npos;
    const std::optional<Number> number = well_formed ? Number::parse(text) : std::nullopt;
    if (!number) {
        throw Fault(element,
                    fmt::format("`{}` is not {}", text, is_real ? "a decimal" : "an integer"));
    }
    return coerce(numeral(*number), is_real ? Type::real() : Type::integer());
}

std::optional<Term> arithmetic(const std::string& op, const Terms& operands) {
    static const std::map<std::string_view, Op> unary{{"-", Op::Neg}, {"floor", Op::Floor}};
    static const std::map<std::string_view, Op> binary{
        {"+", Op::Add}, {"-", Op::Sub}, {"*", Op::Mul}, {"|->", Op::Pair}, {",", Op::Pair}};
    const Term first = operands[0];
    const auto& table = operands.size() == 1 ? unary : binary;
    const bool on_sets = first.type().is(TypeKind::Set) && (op == "-" || op == "*");
    if (const auto found = table.find(op); found != table.end() && !on_sets) {
        return logical_operation(found->second, op, operands);
    }
    if (op == "/" && first.type().is(TypeKind::Real)) {
        return logical_operation(Op::Divide, op, operands);
    }
    if (op == "real" && operands.size() == 1) {
        return coerce(first, Type::real());
    }
    if ((op == "succ" || op == "pred") && operands.size() == 1) {
        return sets::make(SetOp::Application, {*sets::builtin(op), first});
    }
    return std::nullopt;
}

} // namespace

FormulaReader::FormulaReader(Node root, const sets::IntegerBounds& bounds)
    : root_(root), types_(root), bounds_(bounds) {
    root.find_node([this](Node node) {
        try {
            has_sets_of_integers_ = is_element(node, "Set") &&
                                    types_.type_of(node.child("Id")) == Type::set(Type::integer());
        } catch (const Fault&) {
            return false; // reported when the set is read
        }
        return has_sets_of_integers_;
    });
}

Term FormulaReader::predicate(Node element) {
    return guarded(element, &FormulaReader::read_predicate);
}

Term FormulaReader::expression(Node element) {
    return guarded(element, &FormulaReader::read_expression);
}

Term FormulaReader::guarded(Node element, Reading reading) {
    struct Restore {
        FormulaReader& reader;
        std::size_t variables;
        ~Restore() {
            --reader.depth_;
            reader.scope_.resize(variables);
        }
    } const restore{*this, scope_.size()};
    if (++depth_ > max_nesting) {
        throw Fault(element, fmt::format("formulas may be nested {} deep at most", max_nesting));
    }
    try {
        return (this->*reading)(element);
    } catch (const TypeError& error) {
        throw Fault(element, error.what());
    } catch (const LimitExceeded& error) {
        throw Fault(element, error.what());
    }
}

Terms FormulaReader::expressions(const std::vector<Node>& elements) {
    Terms terms;
    for (const Node element : elements) {
        terms.push_back(expression(element));
    }
    return terms;
}

Term FormulaReader::local_hypothesis(Node reference) const {
    const std::string number = required_attribute(reference, "num");
    const auto found = local_hypotheses.find(number);
    if (found == local_hypotheses.end()) {
        throw Fault(reference, fmt::format("<Ref_Hyp num=\"{}\"> refers to no <Local_Hyp> of its "
                                           "<Proof_Obligation>",
                                           number));
    }
    return found->second;
}

Term FormulaReader::read_predicate(Node element) {
    const std::string_view name = element.name();
    if (name == "Exp_Comparison") {
        return comparison(element);
    }
    if (name == "Nary_Pred" || name == "Binary_Pred" || name == "Unary_Pred") {
        return connective(element);
    }
    if (name == "Quantified_Pred") {
        return binder(element);
    }
    if (name == "Set") {
        return set_declaration(element);
    }
    if (name == "Ref_Hyp") {
        return local_hypothesis(element);
    }
    throw Fault(element, fmt::format("expected a predicate, found <{}>", name));
}

Term FormulaReader::connective(Node element) {
    const std::string op = required_attribute(element, "op");
    const bool is_unary = is_element(element, "Unary_Pred");
    const bool is_binary = is_element(element, "Binary_Pred");
    Terms operands;
    for (const Node part :
         is_unary || is_binary ? parts_of(element, is_unary ? 1 : 2) : parts_of(element)) {
        operands.push_back(predicate(part));
    }
    if (is_unary && op == "not") {
        return negation(operands[0]);
    }
    if (is_binary && (op == "=>" || op == "<=>")) {
        return op == "=>" ? implies(operands[0], operands[1]) : iff(operands[0], operands[1]);
    }
    if (!is_unary && (op == "&" || op == "or")) {
        std::erase(operands, boolean(op == "&"));
        return op == "&" ? conjunction(operands) : disjunction(operands);
    }
    throw Fault(element, fmt::format("`{}` is no operator of <{}>", op, element.name()));
}

Term FormulaReader::comparison(Node element) {
    static const std::map<std::string_view, Op> relations{{"=", Op::Eq}, {"/=", Op::Ne},
                                                          {"<", Op::Lt}, {"<=", Op::Le},
                                                          {">", Op::Gt}, {">=", Op::Ge}};
    const std::string written = required_attribute(element, "op");
    const std::string op = without_type_letter(written);
    const Terms operands = expressions(parts_of(element, 2));
    if (const auto found = relations.find(op); found != relations.end()) {
        if (found->second >= Op::Lt && is_float(operands[0])) {
            unhandled.insert(written);
            return symbol(written, operands, Type::boolean());
        }
        return logical_operation(found->second, op, operands);
    }
    const bool negated = op.starts_with('/');
    const std::optional<SetOp> found = sets::find_operator(op.substr(negated ? 1 : 0), 2);
    if (!found || *found > SetOp::StrictSubset) {
        throw Fault(element, fmt::format("`{}` is no comparison", written));
    }
    const Term result = set_operation(*found, operands);
    return negated ? negation(result) : result;
}

Term FormulaReader::set_declaration(Node element) {
    const Term set = expression(required_child(element, "Id"));
    const Node listed = element.child("Enumerated_Values");
    if (listed.empty()) {
        return sets::member(set, sets::make(SetOp::Fin1, {set}));
    }
    const Terms values = expressions(parts_of(listed));
    if (values.empty()) {
        throw Fault(listed, "an enumerated set needs a value");
    }
    return both(logical_operation(Op::Eq, "=", {set, sets::make(SetOp::Enumeration, values)}),
                sets::make(SetOp::Distinct, values));
}

Term FormulaReader::read_expression(Node element) {
    const std::string_view name = element.name();
    const std::optional<Type> type = types_.type_of(element);
    if (name == "Id") {
        return identifier(element);
    }
    if (name == "Integer_Literal" || name == "Real_Literal") {
        return number_literal(element);
    }
    if (name == "Unary_Exp" || name == "Binary_Exp" || name == "Ternary_Exp") {
        return operation(element, name == "Unary_Exp" ? 1 : (name == "Binary_Exp" ? 2 : 3));
    }
    if (name == "Boolean_Literal") {
        const std::string value = required_attribute(element, "value");
        if (value != "TRUE" && value != "FALSE") {
            throw Fault(element, fmt::format("`{}` is neither TRUE nor FALSE", value));
        }
        return boolean(value == "TRUE");
    }
    if (name == "STRING_Literal") {
        return sets::string_literal(required_attribute(element, "value"));
    }
    if (name == "EmptySet" || name == "EmptySeq") {
        const Type guess =
            name == "EmptySet" ? Type::integer() : Type::pair(Type::integer(), Type::integer());
        return sets::empty_set(type && type->is(TypeKind::Set) ? type->element() : guess);
    }
    if (name == "Boolean_Exp") {
        return predicate(parts_of(element, 1)[0]);
    }
    if (name == "Nary_Exp") {
        const std::string op = required_attribute(element, "op");
        if (op != "{" && op != "[") {
            throw Fault(element, fmt::format("`{}` is no operator of <Nary_Exp>", op));
        }
        return set_operation(op == "{" ? SetOp::Enumeration : SetOp::Sequence,
                             expressions(parts_of(element)));
    }
    if (name == "Quantified_Set" || name == "Quantified_Exp") {
        return binder(element);
    }
    if (name == "Record" || name == "Struct") {
        return fields(element);
    }
    if (name == "Record_Field_Access") {
        return sets::field(expression(parts_of(element, 1)[0]),
                           required_attribute(element, "label"));
    }
    if (name == "Record_Update") {
        const Terms operands = expressions(parts_of(element, 2));
        return sets::with_field(operands[0], required_attribute(element, "label"), operands[1]);
    }
    throw Fault(element, fmt::format("expected an expression, found <{}>", name));
}

Term FormulaReader::identifier(Node element) {
    const std::string name = name_of(element);
    const auto bound_here = std::find_if(scope_.rbegin(), scope_.rend(),
                                         [&name](Term other) { return other.name() == name; });
    if (bound_here != scope_.rend()) {
        return *bound_here;
    }
    if (const std::optional<Term> known = sets::builtin(name, bounds_)) {
        return *known;
    }
    const Type type = type_of_name(element);
    const bool is_carrier = type.is(TypeKind::Set) && type.element().is(TypeKind::Declared) &&
                            type.element().name() == name;
    return is_carrier ? sets::universe(type.element()) : variable(name, type);
}

Type FormulaReader::type_of_name(Node element) {
    std::optional<Type> type = types_.type_of(element);
    const std::string name = required_attribute(element, "value");
    if (!type) {
        root_.find_node([&](Node other) {
            if (is_element(other, "Id") && name == other.attribute("value").value()) {
                type = types_.type_of(other);
            }
            return type.has_value();
        });
    }
    if (!type) {
        throw Fault(element, fmt::format("`{}` has no type", name));
    }
    return *type;
}

Term FormulaReader::operation(Node element, std::size_t arity) {
    const std::string written = required_attribute(element, "op");
    const std::string op = without_type_letter(written);
    const Terms operands = expressions(parts_of(element, arity));
    const bool on_floats =
        is_float(operands[0]) && op.find_first_not_of("+-*/") == std::string::npos;
    if (on_floats || arity == 3) {
        return unknown_operation(element, written, operands);
    }
    if (const std::optional<Term> result = arithmetic(op, operands)) {
        return *result;
    }
    const std::optional<SetOp> found = sets::find_operator(op, arity);
    if (!found || *found <= SetOp::Distinct) {
        return unknown_operation(element, written, operands);
    }
    const Term result = set_operation(*found, operands);
    return *found == SetOp::Closure || *found == SetOp::Iterate ? with_carrier(result) : result;
}

// `closure` and `iterate` hold the identity on the relation's type. Where a file writes its carrier
// sets as sets of integers, that type is not known: it may be any set that holds the relation.
Term FormulaReader::with_carrier(Term closure) const {
    const Term relation = closure[0];
    const Type points = relation.type().element().parts()[0];
    std::vector<Type> parts;
    add_set_types(points, parts);
    if (!has_sets_of_integers_ || std::ranges::count(parts, Type::integer()) == 0) {
        return closure;
    }
    const Term field = sets::make(SetOp::Union, {sets::make(SetOp::Domain, {relation}),
                                                 sets::make(SetOp::Range, {relation})});
    const Term carrier = sets::make(
        SetOp::Union, {field, symbol("carrier", closure.children().first(1), field.type())});
    return sets::named(sets::describe(*sets::operator_of(closure)).spelling,
                       sets::make(SetOp::DomainRestriction, {carrier, closure}),
                       closure.children());
}

Term FormulaReader::unknown_operation(Node element, const std::string& op, const Terms& operands) {
    const std::optional<Type> type = types_.type_of(element);
    if (!type) {
        throw Fault(element, fmt::format("the operator `{}` is unknown, and has no type", op));
    }
    unhandled.insert(op);
    return symbol(op, operands, *type);
}

Term FormulaReader::binder(Node element) {
    Terms names;
    for (const Node id : parts_of(required_child(element, "Variables"))) {
        names.push_back(variable(name_of(id), type_of_name(id)));
        if (std::ranges::count(names, names.back()) > 1) {
            throw Fault(id, fmt::format("`{}` is bound twice", names.back().name()));
        }
    }
    scope_.insert(scope_.end(), names.begin(), names.end());
    const Node body = parts_of(required_child(element, "Body"), 1)[0];
    if (is_element(element, "Quantified_Set")) {
        return sets::comprehension(names, predicate(body));
    }
    const std::string kind = without_type_letter(required_attribute(element, "type"));
    if (is_element(element, "Quantified_Pred")) {
        if (kind == "!" || kind == "#") {
            return kind == "!" ? forall(names, predicate(body)) : exists(names, predicate(body));
        }
        throw Fault(element, fmt::format("`{}` is no quantifier", kind));
    }
    const Term range = predicate(parts_of(required_child(element, "Pred"), 1)[0]);
    if (kind == "%") {
        return sets::lambda(names, range, expression(body));
    }
    if (kind == "UNION" || kind == "INTER") {
        return kind == "UNION" ? sets::quantified_union(names, range, expression(body))
                               : sets::quantified_intersection(names, range, expression(body));
    }
    if (kind == "SIGMA" || kind == "PI") {
        return logic::bind(kind == "PI" ? Op::Product : Op::Sum, names, range, expression(body));
    }
    throw Fault(element, fmt::format("`{}` is no binder of expressions", kind));
}

Term FormulaReader::fields(Node element) {
    std::vector<std::string> labels;
    Terms parts;
    for (const Node item : parts_of(element)) {
        labels.push_back(required_attribute(item, "label"));
        parts.push_back(expression(parts_of(item, 1)[0]));
    }
    return is_element(element, "Record") ? sets::record(labels, parts)
                                         : sets::record_set(labels, parts);
}

} // namespace uriel::frontend::pog
