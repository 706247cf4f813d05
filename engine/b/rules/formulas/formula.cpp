#include "engine/b/rules/formulas/formula.hpp"

#include "logic/limits.hpp"

#include <algorithm>

namespace uriel::engine::b::rules {
namespace {

constexpr std::size_t max_depth = 4'000;
constexpr std::size_t max_size = 1'000'000;

void collect_conjuncts(const Formula& formula, Formulas& found) {
    if (formula.is_infix("&")) {
        collect_conjuncts(formula[0], found);
        collect_conjuncts(formula[1], found);
    } else if (!formula.is(Shape::String) && !formula.is(Shape::Constant, "btrue")) {
        found.push_back(formula);
    }
}

void visit_in_scope(const Formula& formula, const Formulas& bound,
                    const std::function<void(const Formula&, const Formulas&)>& meet) {
    if (formula.is_variable()) {
        meet(formula, bound);
        return;
    }
    if (!formula.binds()) {
        for (const Formula& child : formula.children()) {
            visit_in_scope(child, bound, meet);
        }
        return;
    }
    Formulas inner = components(formula[0]);
    inner.insert(inner.end(), bound.begin(), bound.end());
    for (std::size_t i = 1; i < formula.children().size(); ++i) {
        visit_in_scope(formula[i], formula.has_in_scope(i) ? inner : bound, meet);
    }
}

} // namespace

Formula::Formula() : Formula(Shape::Constant, "btrue") {}

Formula::Formula(Shape shape, std::string text, Formulas children) {
    Node node{shape, std::move(text), std::move(children), std::nullopt};
    for (const Formula& child : node.children) {
        node.size += child.size();
        node.depth = std::max(node.depth, child.node_->depth + 1);
    }
    if (node.depth > max_depth) {
        throw logic::LimitExceeded("a formula is more than 4,000 operators deep");
    }
    if (node.size > max_size) {
        throw logic::LimitExceeded("a formula has more than 1,000,000 symbols");
    }
    node_ = std::make_shared<const Node>(std::move(node));
}

Formula::Formula(Shape shape, std::string text, logic::Term term)
    : node_(std::make_shared<const Node>(Node{shape, std::move(text), {}, term})) {}

Formula Formula::with_children(Formulas children) const {
    return children.empty() ? *this : Formula(shape(), text(), std::move(children));
}

Formula Formula::map(const std::function<Formula(const Formula&)>& change) const {
    Formulas changed;
    for (const Formula& child : children()) {
        changed.push_back(change(child));
    }
    return with_children(std::move(changed));
}

bool operator==(const Formula& a, const Formula& b) {
    if (a.node_ == b.node_) {
        return true;
    }
    return a.size() == b.size() && a.is(b.shape(), b.text()) &&
           (!a.term() || !b.term() || *a.term() == *b.term()) && a.children() == b.children();
}

Formula joker(std::string name) {
    return {Shape::Joker, std::move(name)};
}

Formula constant(std::string spelling) {
    return {Shape::Constant, std::move(spelling)};
}

Formula infix(Formula left, std::string spelling, Formula right) {
    return {Shape::Infix, std::move(spelling), Formulas{std::move(left), std::move(right)}};
}

Formula call(std::string keyword, Formula argument) {
    return {Shape::Call, std::move(keyword), Formulas{std::move(argument)}};
}

Formulas chain(const Formula& formula, std::string_view spelling) {
    Formulas operands;
    const Formula* rest = &formula;
    for (; rest->is_infix(spelling); rest = &(*rest)[0]) {
        operands.push_back((*rest)[1]);
    }
    operands.push_back(*rest);
    std::reverse(operands.begin(), operands.end());
    return operands;
}

Formula join(const Formulas& operands, const std::string& spelling) {
    Formula joined = operands.at(0);
    for (std::size_t i = 1; i < operands.size(); ++i) {
        joined = infix(joined, spelling, operands[i]);
    }
    return joined;
}

Formulas conjuncts(const Formula& formula) {
    Formulas found;
    collect_conjuncts(formula, found);
    return found;
}

Formulas components(const Formula& tuple) {
    if (!tuple.is_infix(",") && !tuple.is_infix("|->")) {
        return {tuple};
    }
    Formulas found = components(tuple[0]);
    const Formulas second = components(tuple[1]);
    found.insert(found.end(), second.begin(), second.end());
    return found;
}

Formula as_pair(const Formula& formula) {
    return formula.is_infix(",") ? infix(as_pair(formula[0]), "|->", as_pair(formula[1])) : formula;
}

void visit(const Formula& formula, const std::function<void(const Formula&)>& enter) {
    enter(formula);
    for (const Formula& child : formula.children()) {
        visit(child, enter);
    }
}

void visit_variables(const Formula& formula,
                     const std::function<void(const Formula&, const Formulas&)>& meet) {
    visit_in_scope(formula, {}, meet);
}

JokerSet jokers_of(const Formula& formula) {
    JokerSet found;
    visit(formula, [&](const Formula& part) {
        if (part.is(Shape::Joker)) {
            found.insert(part.text());
        }
    });
    return found;
}

Formulas free_variables(const Formula& formula) {
    Formulas found;
    visit_variables(formula, [&](const Formula& variable, const Formulas& bound) {
        if (!contains(bound, variable) && !contains(found, variable)) {
            found.push_back(variable);
        }
    });
    return found;
}

bool contains(const Formulas& formulas, const Formula& wanted) {
    return std::find(formulas.begin(), formulas.end(), wanted) != formulas.end();
}

bool overlap(const Formulas& some, const Formulas& others) {
    return std::any_of(some.begin(), some.end(),
                       [&](const Formula& one) { return contains(others, one); });
}

} // namespace uriel::engine::b::rules
