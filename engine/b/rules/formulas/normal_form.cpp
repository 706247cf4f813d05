#include "engine/b/rules/formulas/normal_form.hpp"

namespace uriel::engine::b::rules {
namespace {

Formula number(const char* digits) {
    return {Shape::Number, digits};
}

Formula negated(Formula predicate) {
    return call("not", std::move(predicate));
}

Formula without(Formula set, Formula element) {
    return infix(std::move(set), "-", call("{", std::move(element)));
}

Formula member(const Formula& element, const Formula& set) {
    if (set.is(Shape::Constant, "NATURAL")) {
        return infix(infix(element, ":", constant("INTEGER")), "&",
                     infix(number("0"), "<=", element));
    }
    return infix(element, ":", set);
}

Formula normal_infix(const Formula& formula) {
    const std::string& op = formula.text();
    const Formula& a = formula[0];
    const Formula& b = formula[1];
    const auto included = [&] { return infix(a, ":", call("POW", b)); };
    if (op == "<" || op == ">") {
        return infix(infix(op == "<" ? a : b, "+", number("1")), "<=", op == "<" ? b : a);
    }
    if (op == ">=") {
        return infix(b, "<=", a);
    }
    if (op == "<=>") {
        return infix(infix(a, "=>", b), "&", infix(b, "=>", a));
    }
    if (op == "/=") {
        return negated(infix(a, "=", b));
    }
    if (op == ":" && !a.is(Shape::Label)) {
        return member(a, b);
    }
    if (op == "/:") {
        return negated(member(a, b));
    }
    if (op == "<:" || op == "/<:") {
        return op == "<:" ? included() : negated(included());
    }
    if (op == "<<:") {
        return infix(included(), "&", negated(infix(a, "=", b)));
    }
    if (op == "/<<:") {
        return infix(included(), "=>", infix(a, "=", b));
    }
    if (op == "&" && (a.is(Shape::String) || b.is(Shape::String))) {
        return a.is(Shape::String) ? b : a;
    }
    return formula;
}

Formula normal_call(const Formula& formula) {
    const std::string& keyword = formula.text();
    if (keyword == "FIN1" || keyword == "POW1" || keyword == "seq1" || keyword == "iseq1") {
        return without(call(keyword.substr(0, keyword.size() - 1), formula[0]), constant("{}"));
    }
    if (keyword == "perm") {
        const Formula positions = without(constant("NATURAL"), number("0"));
        return infix(call("iseq", formula[0]), "/\\", infix(positions, "+->>", formula[0]));
    }
    if (keyword == "{") {
        Formulas singletons;
        for (const Formula& element : chain(formula[0], ",")) {
            singletons.push_back(call("{", element));
        }
        return join(singletons, "\\/");
    }
    return formula;
}

} // namespace

Formula normal_form(const Formula& formula) {
    Formula result = formula.map(normal_form);
    if (result.is(Shape::Constant, "NATURAL1") || result.is(Shape::Constant, "NAT1")) {
        return without(constant(result.text() == "NAT1" ? "NAT" : "NATURAL"), number("0"));
    }
    if (result.is(Shape::Infix)) {
        return normal_infix(result);
    }
    return result.is(Shape::Call) ? normal_call(result) : result;
}

} // namespace uriel::engine::b::rules
