#include "codegen/lowering/interface.hpp"

#include "codegen/lowering/checks.hpp"
#include "codegen/passes/flow.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <utility>

namespace uriel::codegen {

using engine::Form;
using engine::Program;
using logic::Declaration;
using logic::Term;
using logic::Terms;

namespace {

/// What the specification assumes at its start, but for what it says of these names.
Terms precondition_of(const Program& specification, Terms imaginary) {
    if (specification.is(Form::ConBlock)) {
        imaginary.append_range(engine::names_of(specification.declarations()));
        return precondition_of(specification.body(), std::move(imaginary));
    }
    Terms assumed;
    for (const Program& statement : specification.statements()) {
        assumed.append_range(logic::conjuncts(statement.pre()));
        if (!statement.is(Form::Assumption)) {
            break;
        }
    }
    std::erase_if(assumed, [&](Term part) { return logic::occurs_any(imaginary, part); });
    return assumed;
}

engine::semantics::InputSpace space_for(const Subject& subject, const Classes& classes) {
    const engine::semantics::Contract& contract = subject.contract;
    Terms ghosts =
        engine::names_of(engine::semantics::declared_in(contract.scope, engine::Role::Variable));
    std::erase_if(ghosts, [&](Term name) { return !contract.scope.find(name)->is_ghost; });
    const Terms pre = precondition_of(contract.specification, ghosts);
    Terms used = engine::semantics::terms_in(contract.specification);
    used.append_range(subject.reached);
    for (const ModuleClass* served : std::views::values(classes)) {
        used.append_range(served->constructor.constants);
    }
    auto space = engine::semantics::input_space(contract.scope, logic::conjunction(pre), used);
    std::erase_if(space.names, [&](const Declaration& declared) {
        return std::ranges::contains(ghosts, declared.name);
    });
    return space;
}

/// What inputs' types mention is input too. An array tells its own length.
void complete_inputs(Interface& interface) {
    for (const Declaration& declared : interface.space.names | std::views::reverse) {
        if (interface.inputs.contains(declared.name) ||
            interface.sometimes_kept.contains(declared.name)) {
            for (const Term term : engine::terms_of(declared.domain)) {
                interface.inputs.insert_range(names_read_by(term));
            }
        }
    }
    for (const Declaration& array : interface.space.names) {
        const Declaration length{array.domain.length().value_or(Term()), logic::Domain::natural()};
        if (interface.inputs.contains(array.name) &&
            std::ranges::contains(interface.space.names, length)) {
            interface.lengths.emplace(length.name, array.name);
        }
    }
}

/// The first leaves room in a word for sums of indices, as in `2 * k + 1`.
std::array<Range, 2> ranges_tried() {
    const std::int64_t limit = std::int64_t{1} << 61U;
    return {Range{-limit, limit}, word.range()};
}

// Weakens the ranges until, if all the variables lie in theirs now, each value that is stored lies
// in its variable's. They all do at first, so by induction on the run they always do.
Ranges inductive(Ranges assumed, const CodeLowering& code, const Knowledge& knowledge,
                 obligations::Prover& prover) {
    for (bool is_weaker = true; std::exchange(is_weaker, false);) {
        for (const auto& [variable, values] : code.stored()) {
            const auto fits = [&](const StoredValue& value) {
                const Range& range = assumed.at(variable);
                const auto source = assumed.find(value.claim.value);
                return range.contains(value.range) ||
                       (source != assumed.end() && range.contains(source->second)) ||
                       knowledge.proves({value.claim.hypotheses, range.contains(value.claim.value)},
                                        prover, assumed);
            };
            while (assumed.contains(variable) && !std::ranges::all_of(values, fits)) {
                if (std::exchange(assumed.at(variable), word.range()) == word.range()) {
                    assumed.erase(variable);
                }
                is_weaker = true;
            }
        }
    }
    return assumed;
}

void assume_sizes(const Interface& interface, Knowledge& knowledge) {
    for (const Declaration& declared : interface.space.names) {
        knowledge.always(interface.inputs.contains(declared.name) ? size_bound_of(declared)
                                                                  : Term());
    }
}

} // namespace

bool is_axiom(Term formula, const engine::semantics::InputSpace& space) {
    return std::ranges::any_of(space.facts, [&](const obligations::FactPtr& fact) {
        return fact->kind == obligations::FactKind::Axiom &&
               std::ranges::contains(logic::conjuncts(fact->statement), formula);
    });
}

Term size_bound_of(const Declaration& declared) {
    const std::optional<Term> length = declared.domain.length();
    return length ? Range{{}, sizes().high}.contains(*length)
           : declared.name.type().is(logic::TypeKind::Array)
               ? sizes().contains(logic::length(declared.name))
               : Term();
}

Ranges words_in(const CodeLowering& code, const std::map<Term, Terms>& given,
                const Knowledge& knowledge, obligations::Prover& prover) {
    Ranges at_first;
    for (const Term variable : std::views::keys(code.stored())) {
        for (const Range& range : ranges_tried()) {
            if (!at_first.contains(variable) &&
                (!given.contains(variable) ||
                 knowledge.proves({given.at(variable), range.contains(variable)}, prover, {}))) {
                at_first.emplace(variable, range);
            }
        }
    }
    return inductive(std::move(at_first), code, knowledge, prover);
}

void assume_precondition(const Subject& subject, const Interface& interface, CodeLowering& code,
                         Knowledge& knowledge) {
    const Terms changing =
        engine::names_of(engine::semantics::changed_by(subject.contract.code, subject.home));
    knowledge.restore({});
    std::ranges::for_each(interface.space.names,
                          [&](const Declaration& declared) { code.trust_type(declared); });
    for (const Term part :
         logic::conjuncts(code.about_state(logic::conjunction(interface.space.conditions)))) {
        if (!is_axiom(part, interface.space)) {
            logic::occurs_any(changing, part) ? knowledge.assume(part) : knowledge.always(part);
        }
    }
    assume_sizes(interface, knowledge);
    code.trust_objects();
}

Interface interface_of(const Subject& subject, const Context& context) {
    Interface interface{.classes =
                            context.linker->classes_for(subject.home.modules(), subject.home)};
    interface.space = space_for(subject, interface.classes);
    Context trial = context.for_trial();
    Routine& routine = trial.unit.routines.emplace_back(Routine::Kind::Public);
    TermLowering terms(trial, routine, nullptr);
    CodeLowering code(subject, terms, {});
    for (const Declaration& declared : interface.space.names) {
        routine.parameters.push_back({code.introduce(declared), true});
    }
    code.make_objects(subject.home.modules(), interface.classes, routine.body);
    assume_precondition(subject, interface, code, terms.knowledge());
    const Terms at_start = terms.knowledge().save();
    code.lower(subject.contract.code, routine.body);
    drop_dead_code(routine);

    Names constrained(std::from_range, logic::free_names(interface.space.conditions));
    for (const Declaration& declared : interface.space.names) {
        const Term name = declared.name;
        const Fate fate = fate_of(terms.find(name), routine.body);
        const bool is_changed = is_changed_in(routine.body, terms.find(name));
        if (is_changed) {
            interface.changed.insert(name);
        }
        // The specification holds from any initial value that it says nothing of.
        const auto is_free = [&] {
            const bool is_statement = subject.contract.specification.is(Form::Specification);
            return is_statement && !constrained.contains(name) &&
                   !logic::occurs(logic::initial_of(name), subject.contract.specification.post()) &&
                   !code.start(declared).values[0].is(Operation::Abort);
        };
        if (fate == Fate::MayBeRead) {
            interface.inputs.insert(name);
        } else if (fate == Fate::MaySurvive && is_changed) {
            (is_free() ? interface.sometimes_kept : interface.inputs).insert(name);
        }
    }
    complete_inputs(interface);
    if (!context.dialect.has_machine_integers || context.prover == nullptr) {
        return interface;
    }

    assume_sizes(interface, terms.knowledge());
    std::map<Term, Terms> given;
    for (const Declaration& declared : interface.space.names) {
        // A result may be taken to start as a local does.
        if (interface.is_result(declared.name) && !constrained.contains(declared.name)) {
            code.start(declared);
        } else {
            given.emplace(declared.name, at_start);
        }
    }
    interface.in_words = words_in(code, given, terms.knowledge(), *context.prover);
    return interface;
}

} // namespace uriel::codegen
