// The rules that keep a solution from having its specification computed for it.
#include "engine/exercises/exercise.hpp"
#include "engine/modules/linking.hpp"
#include "engine/program/cost.hpp"
#include "engine/program/names.hpp"
#include "logic/data/datatype.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine {
namespace {

using logic::Op;
using logic::Term;

struct Breach {
    int line = 0;
    std::string message;
};

std::string what_is(Term costly) {
    if (costly.is(Op::Apply)) {
        return fmt::format("the function `{}`, which the exercise does not list under `code uses`",
                           costly.function().name);
    }
    return costly.is_quantifier() ? "a quantifier" : "a fold";
}

/// Such as that of `Int32`: it says no more than the numerals in it.
bool is_range(Term formula) {
    const auto is_plain = [](Term side) { return side.is_name() || side.is(Op::Numeral); };
    return logic::free_names(formula).size() <= 1 &&
           std::ranges::all_of(logic::conjuncts(formula), [&](Term part) {
               return part.is(Op::True) ||
                      (part.is_relation() && std::ranges::all_of(part.children(), is_plain));
           });
}

/// Whether merely having a value of this type may solve something, as it does with
/// `{r : N | r * r <= n < (r + 1) * (r + 1)}`. `seen` holds the datatypes' domains on the way.
bool is_telling(const logic::Domain& domain, std::vector<logic::Domain>& seen) {
    if (domain.predicate() &&
        !is_range(domain.contains(logic::fresh_variable("x", domain.type())))) {
        return true;
    }
    std::vector<logic::Domain> parts = domain.parts();
    if (domain.type().is(logic::TypeKind::Data) && !std::ranges::contains(seen, domain)) {
        seen.push_back(domain);
        for (std::size_t each = 0; each < domain.type().datatype().constructors.size(); ++each) {
            parts.append_range(domain.fields(each));
        }
    }
    // A length is code only where it is written in the declaration; see `executed_terms`.
    const bool hides_length = !seen.empty() && domain.length() && costly_part(*domain.length());
    return hides_length || std::ranges::any_of(parts, [&](const logic::Domain& part) {
               return is_telling(part, seen);
           });
}

/// Whether the first statement to mention the variable gives it a value, on every path.
bool is_set_first(Term variable, const Program& program) {
    for (const Program& statement : program.statements()) {
        if (!is_among(variable, free_names(statement))) {
            continue;
        }
        const auto is_read = [&](Term term) {
            return term != variable && logic::occurs(variable, term);
        };
        switch (statement.form()) {
        case Form::Assignment:
            return std::ranges::none_of(statement.targets(), is_read) &&
                   !is_among(variable, logic::free_names(statement.values()));
        case Form::VarBlock:
            return !is_among(variable, names_of(statement.declarations())) &&
                   is_set_first(variable, statement.body());
        case Form::ProcBlock:
            return !is_among(variable, free_names(statement.body())) &&
                   is_set_first(variable, statement.main());
        case Form::Alternation:
            return !is_among(variable, logic::free_names(statement.guards())) &&
                   std::ranges::all_of(statement.parts(), [&](const Program& branch) {
                       return is_set_first(variable, branch);
                   });
        default: return false;
        }
    }
    return false;
}

/// The variables that a construct leaves to start with any value of their types.
Declarations left_unset_by(const Program& construct) {
    Declarations unset = construct.is(Form::VarBlock) ? construct.declarations() : Declarations();
    if (construct.is(Form::ProcBlock) || construct.is(Form::Parameterised)) {
        for (const Parameter& parameter : construct.parameters()) {
            if (!parameter.is_input()) {
                unset.push_back(parameter.declaration);
            }
        }
    }
    return unset;
}

std::optional<std::string> breach_in(const Program& construct, const Exercise& exercise) {
    const auto admits = [&](const logic::Function& function) {
        return function.is_intrinsic || exercise.code_uses.contains(&function.origin());
    };
    const auto is_foreign = [&](Term name) {
        return name.is(Op::Constant) && exercise.development->scope.find(name) == nullptr;
    };
    for (const Term term : executed_terms(construct)) {
        if (const std::optional<Term> costly = costly_part(term, admits)) {
            return fmt::format("the code holds {}, in `{}`", what_is(*costly),
                               logic::to_string(term));
        }
        if (const std::optional<Term> constant = find_name(term, is_foreign)) {
            return fmt::format("the code reads the constant `{}`, which is not the exercise's",
                               constant->name());
        }
    }
    for (const logic::Declaration& variable : left_unset_by(construct)) {
        std::vector<logic::Domain> seen;
        if (is_telling(variable.domain, seen) && !is_set_first(variable.name, construct.body())) {
            return fmt::format("the type of `{0}` would find a value for it: assign to `{0}` first",
                               variable.name.name());
        }
    }
    return std::nullopt;
}

std::optional<Breach> breach_in_code(const Program& code, const Exercise& exercise) {
    std::optional<Breach> found;
    visit(code, [&](const Program& part) {
        const bool is_for_proof =
            part.is(Form::Specification) || part.is(Form::Assumption) || part.is(Form::Coercion);
        if (const auto message = found || is_for_proof ? std::nullopt : breach_in(part, exercise)) {
            found = {part.line(), *message};
        }
        return !found;
    });
    return found;
}

/// Looks for holes in an item and in the procedures and modules that it calls, and for calls of the
/// standard library. What came with the exercise is passed over.
class CalleeSearch {
public:
    CalleeSearch(const Exercise& exercise, obligations::Prover& prover)
        : exercise_(&exercise), given_(exercise.development->scope), prover_(&prover) {}

    std::optional<Breach> in(const Item& item, std::span<const Body> bodies) {
        if (!exercise_->allows_holes && !item.holes.empty()) {
            const Hole& hole = item.holes.front();
            return Breach{
                hole.line,
                fmt::format("`{}` {}, and the exercise allows no holes", item.name,
                            hole.kind == HoleKind::Derivation ? "uses `auto`" : "has a hole")};
        }
        for (const Body& body : bodies) {
            for (const SharedItemPtr& next : called_by(body)) {
                if (!exercise_->allows_library &&
                    next->file().starts_with(syntax::library_prefix)) {
                    return Breach{0,
                                  fmt::format("it calls `{}`, and the exercise says `no library`",
                                              next->fact()->name)};
                }
                const std::shared_ptr<const Built> built = next->built(*prover_);
                if (auto found =
                        seen_.insert(next).second ? in(built->item, built->bodies) : std::nullopt) {
                    return found;
                }
            }
        }
        return std::nullopt;
    }

private:
    std::vector<SharedItemPtr> called_by(const Body& body) {
        std::vector<SharedItemPtr> items;
        for (const std::string& name : free_procedures(body.code)) {
            const Meaning* callee = body.scope.callee(name);
            const Meaning* given = given_.callee(name);
            if (callee != nullptr && callee->procedure->origin && callee->procedure->origin->item &&
                (given == nullptr || given->procedure != callee->procedure)) {
                items.push_back(callee->procedure->origin->item);
            }
        }
        for (const ModulePtr& module : body.scope.modules()) {
            const auto chosen = implementation_of(*module, body.scope, *prover_);
            if (chosen &&
                !std::ranges::contains(given_.implementations(module->id.name), *chosen)) {
                items.push_back((*chosen)->item);
            }
        }
        return items;
    }

    const Exercise* exercise_;
    Scope given_;
    obligations::Prover* prover_;
    std::set<SharedItemPtr> seen_;
};

std::optional<Breach> breach_of(const Exercise& exercise, const Item& solution, const Body& body,
                                obligations::Prover& prover) {
    if (std::optional<Breach> found = CalleeSearch(exercise, prover).in(solution, {&body, 1})) {
        return found;
    }
    if (std::optional<Breach> own = breach_in_code(body.code, exercise);
        own || solution.incomplete) {
        return own;
    }
    try {
        const LinkedCode linked = link(body.code, body.scope, solution.file, prover);
        return breach_in_code(linked.with.closed(linked.main), exercise);
    } catch (const CannotRun& refusal) {
        return Breach{0, refusal.what()};
    }
}

} // namespace

void enforce_rules(const Exercise& exercise, Item& solution, const Body& body,
                   obligations::Prover& prover) {
    if (const std::optional<Breach> breach = breach_of(exercise, solution, body, prover)) {
        const auto at = std::ranges::find(solution.steps, breach->line, &Step::line);
        const bool is_at_a_step = at != solution.steps.end();
        Step failed{.line = is_at_a_step ? at->line : solution.line,
                    .source = is_at_a_step ? at->source : "solution " + solution.name,
                    .progress = Progress::Failed,
                    .failure = {breach->message}};
        solution.steps.push_back(std::move(failed));
    }
}

} // namespace uriel::engine
