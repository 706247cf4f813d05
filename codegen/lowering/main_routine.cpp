#include "codegen/lowering/checks.hpp"
#include "codegen/lowering/entry.hpp"
#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::Declaration;
using logic::Term;
using logic::Terms;

namespace {

Expression conjoined(Expression a, Expression b) {
    return a.is(Operation::Truth) ? b
                                  : Expression{Operation::And, {}, {std::move(a), std::move(b)}};
}

class MainLowering {
public:
    MainLowering(const Subject& subject, const Interface& interface, Context& context)
        : subject_(subject), interface_(interface),
          main_(context.unit.routines.emplace_back(Routine::Kind::Main, subject.name)),
          terms_(context, main_, nullptr), code_(subject, terms_, interface.in_words) {}

    Routine& lower(Routine* entry) {
        for (const auto& [name, domain] : interface_.space.names) {
            Variable* variable = code_.introduce({name, domain});
            Shapes& shapes = terms_.context().shapes;
            const Shape shape = variable->shape =
                before_tests(interface_.lengths.contains(name) ? shapes.size() : variable->shape,
                             domain, shapes);
            const bool is_narrowed =
                interface_.is_result(name) && interface_.in_words.contains(name);
            add(declaration(variable, {.operation = is_narrowed ? Operation::UnusedArgument
                                                                : Operation::Argument,
                                       .shape = shape,
                                       .text = name.name()}));
        }
        add(effect(Operation::Finish, ""));
        infer_lengths();
        if (infer_by_equations()) {
            infer_lengths();
        }
        check();
        entry != nullptr ? call(*entry) : call_procedure();
        for (const auto& [name, domain] : interface_.space.names) {
            if (name.is(logic::Op::Variable)) {
                add(effect(Operation::Show, name.name(), {terms_.lower(name)}));
            }
        }
        return main_;
    }

private:
    void add(Statement statement) { main_.body.push_back(std::move(statement)); }

    void add_if(Expression condition, Block body) {
        if (condition.is(Operation::Truth)) {
            main_.body.append_range(std::move(body));
        } else {
            add({.kind = Statement::Kind::If,
                 .values = {std::move(condition)},
                 .blocks = {std::move(body)}});
        }
    }

    [[nodiscard]] Expression are_given(const Terms& names) const {
        Expression all = Expression::truth(true);
        for (const Term name : names) {
            if (!demanded_.contains(name)) {
                all = conjoined(std::move(all),
                                {.operation = Operation::IsGiven, .text = name.name()});
            }
        }
        return all;
    }

    void supply(Term name, Expression condition, Expression value) {
        const Expression place = terms_.lower(name);
        const Expression is_missing{
            Operation::Not, {}, {{.operation = Operation::IsGiven, .text = name.name()}}};
        add_if(conjoined(std::move(condition), is_missing),
               {assignment(place, convert(std::move(value), place.shape)),
                effect(Operation::Supply, name.name())});
    }

    void demand(const Terms& names) {
        for (const Term name : names) {
            if (terms_.find(name) != nullptr && demanded_.insert(name).second) {
                add(effect(Operation::Demand, name.name()));
            }
        }
    }

    void infer_lengths() {
        for (const Declaration& declared : interface_.space.names) {
            Expression is_there = are_given({declared.name});
            Term array = declared.name;
            for (logic::Domain domain = declared.domain; array.type().is(logic::TypeKind::Array);
                 domain = logic::Domain(domain.element())) {
                if (domain.length() && terms_.find(*domain.length()) != nullptr) {
                    supply(*domain.length(), is_there, terms_.lower(logic::length(array)));
                }
                is_there =
                    conjoined(std::move(is_there),
                              terms_.lower(logic::less(logic::numeral(0), logic::length(array))));
                array = logic::element_at(array, logic::numeral(0));
            }
        }
    }

    bool infer_by_equations() {
        auto equations = interface_.space.equations();
        std::erase_if(equations, [&](const auto& equation) {
            const auto has_value = [&](Term name) { return terms_.find(name) != nullptr; };
            return !has_value(equation.name) ||
                   !std::ranges::all_of(names_read_by(equation.value), has_value) ||
                   !safe_to_evaluate(equation.value).is(logic::Op::True) ||
                   engine::why_not_code(engine::Program::assignment(
                       {logic::variable("#value", equation.value.type())}, {equation.value}));
        });
        // One may give what an earlier one needs.
        const auto feeds = [&](const auto& equation) {
            return std::ranges::any_of(equations, [&](const auto& other) {
                return logic::occurs(equation.name, other.value) && other.name != equation.value;
            });
        };
        for (int round = std::ranges::any_of(equations, feeds) ? 2 : 1; round > 0; --round) {
            for (const auto& [name, value] : equations) {
                supply(name, are_given(names_read_by(value)), terms_.lower(value));
            }
        }
        return !equations.empty();
    }

    void check() {
        const engine::Program& specification = subject_.contract.specification;
        const Terms frame =
            engine::names_of(engine::semantics::changed_by(specification, subject_.contract.scope));
        demand(logic::free_names(interface_.space.conditions.back()));
        Checks checks(terms_, subject_.contract.scope, *terms_.context().prover, false);
        for (const Declaration& declared : interface_.space.names) {
            const Term name = declared.name;
            if (declared.domain.length() && std::ranges::contains(frame, name) &&
                !logic::occurs(logic::initial_of(name), specification.post())) {
                if (auto zeros = terms_.start_value(declared.domain, terms_.find(name)->shape)) {
                    supply(name, are_given(logic::free_names(engine::lengths_of(declared.domain))),
                           std::move(*zeros));
                }
            }
            if (interface_.inputs.contains(name)) {
                demand({name});
            }
            for (auto& [formula, test] : checks.of(declared)) {
                add_if(
                    are_given(names_read_by(formula)),
                    {effect(Operation::Refuse,
                            "`" + name.name() + "` is not in " + logic::to_string(declared.domain),
                            {std::move(test)})});
            }
        }
        for (auto& [formula, test] : checks.of(logic::conjunction(interface_.space.conditions))) {
            add_if(are_given(names_read_by(formula)),
                   {effect(Operation::Require, logic::to_string(formula), {std::move(test)})});
        }
    }

    void call_procedure() {
        code_.make_objects(subject_.home.modules(), interface_.classes, main_.body);
        code_.lower(subject_.contract.code, main_.body);
        for (const Term name : interface_.space.name_terms()) {
            if (interface_.is_result(name)) {
                add(effect(Operation::Supply, name.name()));
            }
        }
    }

    void call(Routine& routine) {
        Statement made{.kind = Statement::Kind::Call, .routine = &routine};
        const auto temporary = [&](const Variable& like) {
            Variable* variable = &terms_.context().unit.variables.emplace_back("final_" + like.name,
                                                                               like.shape, &main_);
            add(declaration(variable));
            return Expression::of(variable);
        };
        Block after;
        std::vector<std::size_t> conditional;
        for (const auto& [name, domain] : interface_.space.names) {
            const Expression place = terms_.lower(name);
            if (interface_.inputs.contains(name) && !interface_.lengths.contains(name)) {
                made.values.push_back(place);
            } else if (interface_.sometimes_kept.contains(name)) {
                made.targets.push_back(temporary(*place.variable));
                conditional.push_back(after.size());
                after.push_back({.kind = Statement::Kind::If,
                                 .blocks = {{assignment(place, made.targets.back()),
                                             effect(Operation::Supply, name.name())}}});
            } else if (interface_.is_result(name)) {
                made.targets.push_back(place);
                after.push_back(effect(Operation::Supply, name.name()));
            }
        }
        for (const std::size_t position : conditional) {
            made.targets.push_back(temporary(*routine.results[made.targets.size()]));
            after[position].values = {made.targets.back()};
        }
        add(std::move(made));
        main_.body.append_range(std::move(after));
    }

    const Subject& subject_;
    const Interface& interface_;
    Routine& main_;
    TermLowering terms_;
    CodeLowering code_;
    Names demanded_;
};

} // namespace

Routine& lower_main(const Subject& subject, const Interface& interface, Context& context,
                    Routine* entry) {
    return MainLowering(subject, interface, context).lower(entry);
}

} // namespace uriel::codegen
