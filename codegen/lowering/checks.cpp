#include "codegen/lowering/checks.hpp"

#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <ranges>
#include <utility>

namespace uriel::codegen {

using logic::DataOp;
using logic::Op;
using logic::Term;
using logic::Terms;

namespace {

/// With no constraint but the lengths of arrays.
logic::Domain skeleton_of(const logic::Domain& domain) {
    return domain.type().is(logic::TypeKind::Array)
               ? logic::Domain::array(skeleton_of(domain.element()), domain.length())
               : logic::Domain(domain.type());
}

/// Whether each value that is held so lies in the domain. `open` are the datatypes around it.
bool is_whole(const logic::Domain& domain, const Shape& shape, std::vector<const DataShape*> open) {
    if (domain.type().is(logic::TypeKind::Declared) && !domain.predicate()) {
        return true;
    }
    if (shape.is(Shape::Kind::Int)) {
        const Term member = logic::variable("#member", domain.type());
        return domain.contains(member) == shape.width.range().contains(member);
    }
    if (domain.length() || domain.predicate()) {
        return false;
    }
    const auto are_whole = [&](const std::vector<logic::Domain>& domains,
                               const std::vector<Shape>& shapes) {
        return std::ranges::all_of(std::views::zip(domains, shapes), [&](const auto& part) {
            return is_whole(std::get<0>(part), std::get<1>(part), open);
        });
    };
    if (shape.data == nullptr || std::ranges::contains(open, shape.data)) {
        return are_whole(domain.parts(), shape.parts);
    }
    open.push_back(shape.data);
    return std::ranges::all_of(
        std::views::iota(0UZ, shape.data->constructors.size()),
        [&](std::size_t which) { return are_whole(domain.fields(which), shape.fields(which)); });
}

} // namespace

bool is_cheap(Term term) {
    using enum DataOp;
    if (logic::is(term, In)) {
        const Term collection = logic::is(term[1], Keys) ? term[1][0] : term[1];
        const bool is_searched =
            term[1].type().is(logic::TypeKind::Array) && !logic::is(term[1], Sequence);
        return !is_searched && is_cheap(term[0]) && is_cheap(collection);
    }
    const auto is_large = [](Term side) {
        return !side.type().parts().empty() && !logic::free_names(side).empty();
    };
    constexpr DataOp quick[] = {Sequence,     Set,       Map,   Head, Size, Lookup,
                                Multiplicity, Construct, Field, Is,   Code, Character};
    const std::optional<DataOp> op = logic::data_operator_of(term);
    if (term.is_binder() || term.is(Op::Store) || (op && !std::ranges::contains(quick, *op)) ||
        (term.is(logic::Family::Equality) && std::ranges::all_of(term.children(), is_large))) {
        return false;
    }
    if (term.is(Op::Apply) &&
        (term.function().is_recursive() || !term.function().origin().group.empty() ||
         !is_cheap(term.function().body))) {
        return false;
    }
    return std::ranges::all_of(term.children(), is_cheap);
}

Terms names_read_by(Term term) {
    Terms read{term};
    for (const logic::Function* function : logic::functions_reached({&term, 1})) {
        read.append_range(constants_read_by(*function));
    }
    return logic::free_names(read);
}

Shape before_tests(Shape shape, const logic::Domain& domain, Shapes& shapes) {
    if (domain.type().is(logic::TypeKind::Int)) {
        shape.range = meet(shape.width.range(), shapes.of(domain).range);
    }
    return shape;
}

Block alias_checks_for(const Routine& routine) {
    Block checks;
    for (auto a = routine.parameters.begin(); a != routine.parameters.end(); ++a) {
        for (auto b = a + 1; b != routine.parameters.end(); ++b) {
            const Shape& shape = a->variable->shape;
            const bool may_clash =
                shape.is_scalar() ? a->is_shared && b->is_shared : a->is_shared || b->is_shared;
            if (may_clash && is_held_alike(shape, b->variable->shape)) {
                const Expression test{Operation::Distinct,
                                      {},
                                      {Expression::of(a->variable), Expression::of(b->variable)}};
                checks.push_back(effect(Operation::Require,
                                        a->variable->name + " and " + b->variable->name +
                                            " are different objects",
                                        {test}));
            }
        }
    }
    return checks;
}

Checks::Untested::Untested(TermLowering& terms, const engine::Declarations& variables) {
    for (const auto& [name, domain] : variables) {
        Variable* variable = terms.find(name);
        tested_.emplace_back(variable, variable->shape);
        variable->shape = before_tests(variable->shape, domain, terms.context().shapes);
    }
}

Checks::Untested::~Untested() {
    for (auto& [variable, shape] : tested_) {
        variable->shape = std::move(shape);
    }
}

bool Checks::can_run(Term formula) const {
    const auto has_value = [&](Term name) { return terms_.find(name) != nullptr; };
    const auto stands = [&](const obligations::FactPtr& definition) {
        return prover_.standing(definition) == obligations::Outcome::Proved;
    };
    return !engine::why_not_code(
               engine::Program::assignment({logic::variable("#test", {})}, {formula})) &&
           std::ranges::all_of(names_read_by(formula), has_value) &&
           std::ranges::all_of(scope_.definitions(logic::functions_reached({&formula, 1})), stands);
}

void Checks::add(Term conjunct, bool is_total, std::vector<Check>& checks) {
    if (std::ranges::contains(seen_, conjunct) || !can_run(conjunct)) {
        return;
    }
    seen_.push_back(conjunct);
    // Where a specification's term is undefined it has some value, so it cannot be called false.
    Term safe = is_total ? Term() : safe_to_evaluate(conjunct);
    if (!can_run(safe)) {
        const auto verdict =
            engine::semantics::standing_only(prover_, prover_.glance(scope_.claim(safe)));
        if (verdict.outcome != obligations::Outcome::Proved) {
            return;
        }
        safe = Term();
    }
    const Term formula = safe.is(Op::True) || terms_.knowledge().proves(safe)
                             ? conjunct
                             : logic::implies(safe, conjunct);
    try {
        Expression test = terms_.lower(formula);
        terms_.knowledge().assume(formula);
        if (!test.is(Operation::Truth) || test.number.is_zero()) {
            checks.push_back({conjunct, std::move(test)});
        }
    } catch (const CannotCompile&) {
        // It goes untested, as one with no finite range does.
    }
}

std::vector<Checks::Check> Checks::of(Term formula) {
    std::vector<Check> checks;
    for (const Term conjunct : logic::conjuncts(formula)) {
        if (!only_cheap_ || is_cheap(conjunct)) {
            add(conjunct, false, checks);
        }
    }
    return checks;
}

std::vector<Checks::Check> Checks::of(const logic::Declaration& declared) {
    if (is_whole(declared.domain, terms_.find(declared.name)->shape, {})) {
        return {};
    }
    const bool is_total = std::ranges::all_of(engine::terms_of(declared.domain), [](Term term) {
        return safe_to_evaluate(term).is(Op::True);
    });
    // Until it is tested, nothing is known of the variable but how it is held.
    Shape& shape = terms_.find(declared.name)->shape;
    const Shape tested =
        std::exchange(shape, with_integers(shape, [](const Shape& integer) {
                          return Shape::integer(integer.width, integer.width.range());
                      }));
    std::vector<Check> checks;
    const Terms lengths = logic::conjuncts(skeleton_of(declared.domain).contains(declared.name));
    for (const Term conjunct : only_cheap_ ? lengths : Terms()) {
        add(conjunct, is_total, checks);
    }
    for (const Term conjunct : logic::conjuncts(declared.domain.contains(declared.name))) {
        if (!only_cheap_ || is_cheap(conjunct)) {
            add(conjunct, is_total, checks);
        }
    }
    shape = tested;
    return checks;
}

} // namespace uriel::codegen
