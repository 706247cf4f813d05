#include "frontend/pog/formulas.hpp"

#include "engine/b/rules/typing/building.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>

namespace uriel::frontend::pog {
namespace {

using namespace logic;
using sets::SetOp;
namespace rules = engine::b::rules;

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

bool is_comparison(const std::optional<rules::Meaning>& meaning) {
    return meaning && !meaning->on_reals && meaning->signature.ends_with("> B") &&
           !meaning->signature.starts_with('B');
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
    const std::string written = required_attribute(element, "op");
    const std::string op = without_type_letter(written);
    const Terms operands = expressions(parts_of(element, 2));
    if (!is_comparison(rules::meaning_of(op, operands))) {
        throw Fault(element, fmt::format("`{}` is no comparison", written));
    }
    if (is_float(operands[0]) && (op == "<" || op == "<=" || op == ">" || op == ">=")) {
        unhandled.insert(written);
        return symbol(written, operands, Type::boolean());
    }
    return rules::operation(op, operands);
}

// What an implementation gives as a deferred set's value stands here too, as an expression.
Term FormulaReader::set_declaration(Node element) {
    const Node listed = element.child("Enumerated_Values");
    const Term set = expression(parts_of(element, listed.empty() ? 1 : 2)[0]);
    if (listed.empty()) {
        return sets::member(set, sets::make(SetOp::Fin1, {set}));
    }
    const Terms values = expressions(parts_of(listed));
    if (values.empty()) {
        throw Fault(listed, "an enumerated set needs a value");
    }
    return both(rules::operation("=", {set, sets::make(SetOp::Enumeration, values)}),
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
        return rules::literal(op, expressions(parts_of(element)));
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
    if (op == "real" && arity == 1) {
        return coerce(operands[0], Type::real());
    }
    if ((op == "succ" || op == "pred") && arity == 1) {
        return sets::make(SetOp::Application, {*sets::builtin(op), operands[0]});
    }
    const std::optional<rules::Meaning> meaning = rules::meaning_of(op, operands);
    if (!meaning || meaning->signature.ends_with("> B")) {
        return unknown_operation(element, written, operands);
    }
    const Term result = rules::operation(op, operands);
    return is(result, SetOp::Closure) || is(result, SetOp::Iterate) ? with_carrier(result) : result;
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
        return rules::binder("SET", sets::tuple(names), predicate(body)).value();
    }
    const std::string kind = without_type_letter(required_attribute(element, "type"));
    if (is_element(element, "Quantified_Pred")) {
        if (kind != "!" && kind != "#") {
            throw Fault(element, fmt::format("`{}` is no quantifier", kind));
        }
        return names.empty() ? predicate(body)
                             : rules::binder(kind, sets::tuple(names), predicate(body)).value();
    }
    if (kind != "%" && kind != "UNION" && kind != "INTER" && kind != "SIGMA" && kind != "PI") {
        throw Fault(element, fmt::format("`{}` is no binder of expressions", kind));
    }
    const Term range = predicate(parts_of(required_child(element, "Pred"), 1)[0]);
    return rules::binder(kind, sets::tuple(names), range, expression(body)).value();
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
