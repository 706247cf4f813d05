#include "engine/semantics/triples/triple.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "engine/program/declared.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "engine/program/printer.hpp"
#include "engine/proofs/proving.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/code/inlining.hpp"
#include "engine/semantics/code/stores.hpp"
#include "engine/semantics/interpreter/listing.hpp"
#include "engine/semantics/triples/conditions.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using obligations::Obligation;
using When = Checkpoint::When;

/// Solvers do better on one path at a time, but paths double at each alternation.
constexpr std::size_t most_paths = 8;
/// A larger value gets a name, or `x := x * x` would double the obligations each time.
constexpr std::uint32_t largest_value = 60;

/// A way through the code so far.
struct Path {
    logic::Substitution values;
    Hypotheses hypotheses;
    bool follows_loop = false;
    /// What the user left unsaid on the way, so that a counterexample may be no run at all.
    std::string gap;
    /// The named invariants, as they were at the heads of their loops.
    std::map<std::string, Term> invariants;

    [[nodiscard]] Term at(Term term) const { return logic::substitute(term, values); }
    void assume(Term formula) {
        if (!formula.is(Op::True)) {
            hypotheses.add(at(formula));
        }
    }
};
using Paths = std::vector<Path>;

std::size_t statements_in(const Program& program) {
    std::size_t count = 0;
    visit(program, [&](const Program& part) {
        count += is_numbered(part) ? 1 : 0;
        return true;
    });
    return count;
}

std::string heading_of(const Program& statement) {
    const std::string lines = to_lines(statement);
    return lines.substr(0, lines.find('\n'));
}

/// Runs the code forwards on symbolic values. What a loop does not change stays known.
class Conditions {
public:
    /// The code is inlined.
    Conditions(const Contract& triple, std::shared_ptr<const Abbreviations> lets, bool are_whole)
        : triple_(triple), execution_(std::make_shared<Execution>(triple)),
          versions_(execution_->versions) {
        execution_->lets = std::move(lets);
        execution_->are_formulas_whole = are_whole;
    }

    std::vector<Step> finish() {
        Paths paths{{versions_.initial()}};
        paths[0].assume(triple_.scope.invariant());
        paths[0].assume(triple_.specification.pre());
        run(triple_.code, triple_.scope, paths);
        const Term post = triple_.specification.post();
        const Site site =
            open("consequence", triple_.specification.line(), triple_.scope).at(When::End);
        steps_.back().source = "post " + logic::to_string(execution_->folded(post));
        for (const Path& path : paths) {
            owe(site, path, post,
                path.follows_loop ? "the invariant gives the postcondition"
                                  : "the code gives the postcondition");
        }
        const Step last = std::move(steps_.back());
        steps_.pop_back();
        std::erase_if(steps_, [](const Step& step) { return step.owes.empty(); });
        steps_.push_back(last);
        for (Step& step : steps_) {
            step.lets = execution_->lets;
        }
        return std::move(steps_);
    }

private:
    struct Site {
        std::size_t step = 0;
        std::string_view rule;
        Scope scope;
        const Program* statement = nullptr;
        std::size_t number = 0; // of the statement
        When when = When::Start;

        [[nodiscard]] Site at(When moment) const {
            Site site = *this;
            site.when = moment;
            return site;
        }
    };

    /// One of a loop's invariants.
    struct Clause {
        Site site;
        Term formula;
        std::string subject;
    };

    void run(const Program& program, const Scope& scope, Paths& paths) {
        if (program.is(Form::Sequence)) {
            for (const Program& part : program.parts()) {
                run(part, scope, paths);
            }
            return;
        }
        if (paths.empty()) {
            numbered_ += statements_in(program);
            return;
        }
        const auto site = [&](std::string_view rule) { return open(rule, program, scope); };
        switch (program.form()) {
        case Form::Skip: return;
        case Form::Abort:
            owe_all(site("abort"), paths, logic::boolean(false), "`abort` is not reached");
            return paths.clear();
        case Form::Assignment: return assignment(site("assign"), scope, paths);
        case Form::Assertion: return assertion(site("assert"), paths);
        case Form::Choice: return choice(site("choose"), scope, paths);
        case Form::Alternation: return alternation(site("if"), scope, paths);
        case Form::Iteration: return iteration(site("while"), scope, paths);
        case Form::VarBlock:
        case Form::ConBlock: return block(site("block"), scope, paths);
        case Form::Parameterised: return call(site("call"), scope, paths);
        case Form::Call: return call_of_item(site("call"), scope, paths);
        case Form::ProcBlock: return recursion(site("call"), scope, paths);
        default: return specification(site("specification"), scope, paths);
        }
    }

    void assignment(const Site& site, const Scope& scope, Paths& paths) {
        owe_all(site, paths, duties_of(*site.statement, scope));
        const logic::Substitution effect = effect_of(*site.statement);
        const Terms& targets = site.statement->targets();
        for (Path& path : paths) {
            Terms values;
            for (const Term target : targets) {
                values.push_back(path.at(effect.at(variable_of(target))));
            }
            for (std::size_t i = 0; i < targets.size(); ++i) {
                const Term variable = variable_of(targets[i]);
                store(path, {variable, scope.domain_of(variable)}, values[i]);
            }
        }
    }

    void assertion(const Site& site, Paths& paths) {
        const Program& statement = *site.statement;
        steps_[site.step].proof = statement.proof();
        for (Path& path : paths) {
            owe(site, path, statement.pre(), "the assertion holds");
            if (statement.proof()) {
                go_by_proof(site, path);
            }
            path.assume(statement.pre());
        }
    }

    /// In place of the obligation that was last recorded, which is the assertion's on this path.
    void go_by_proof(const Site& site, const Path& path) {
        const WrittenProof proof =
            with_terms(*site.statement->proof(), [&](Term term) { return path.at(term); });
        const Term formula = logic::implies(logic::conjunction(path.hypotheses.from(0)),
                                            path.at(site.statement->pre()));
        // The versions that only the proof speaks of need names and types too.
        Term mentioned = formula;
        for (const Term name : free_names(proof)) {
            mentioned = logic::both(mentioned, logic::equal(name, name));
        }
        const auto spelt = [names = versions_.names_in(mentioned)](Term term) {
            return logic::substitute(term, names);
        };
        std::vector<Owed>& owes = steps_[site.step].owes;
        Owed claim = owes.back();
        owes.pop_back();
        Obligation whole = versions_.obligation(mentioned);
        whole.formula = spelt(formula);
        whole.procedure = claim.obligation->procedure;
        whole.oracle.clear();
        claim.obligation = std::make_shared<const Obligation>(std::move(whole));
        proofs::InCode place{path.invariants, path.gap};
        for (auto& [name, invariant] : place.invariants) {
            invariant = spelt(invariant);
        }
        owes.append_range(proofs::of_claim(claim, with_terms(proof, spelt), place));
    }

    void choice(const Site& site, const Scope& scope, Paths& paths) {
        owe_all(site, paths, duties_of(*site.statement, scope));
        const Chosen chosen(*site.statement);
        const Term variable = variable_of(site.statement->targets()[0]);
        for (Path& path : paths) {
            const Term value = versions_.fresh({variable, scope.domain_of(variable)}, path.values);
            path.assume(chosen.may_give(value));
            path.values[variable] = value;
        }
    }

    void alternation(const Site& site, const Scope& scope, Paths& paths) {
        const Program& program = *site.statement;
        owe_all(site, paths, duties_of(program, scope));
        if (!program.is_classical()) {
            owe_all(site, paths, logic::disjunction(program.guards()), "some guard holds");
        }
        Paths ends;
        for (std::size_t i = 0; i < program.parts().size(); ++i) {
            const Paths branch = run_guarded(program, i, scope, paths);
            ends.insert(ends.end(), branch.begin(), branch.end());
        }
        paths = ends.size() > most_paths ? Paths{merged(ends, scope)} : ends;
    }

    Paths run_guarded(const Program& program, std::size_t guard, const Scope& scope, Paths paths) {
        for (Path& path : paths) {
            path.assume(program.guards()[guard]);
        }
        run(program.parts()[guard], scope, paths);
        return paths;
    }

    void iteration(const Site& site, const Scope& scope, Paths& paths) {
        const Program& loop = *site.statement;
        const std::optional<Term>& invariant = loop.annotation().invariant;
        const std::vector<Clause> clauses = clauses_of(site);
        for (const Clause& clause : clauses) {
            owe_all(clause.site.at(When::Entry), paths, clause.formula,
                    clause.subject + " holds on entry");
        }
        Path head = at_any_turn(site, scope, paths);
        head.assume(invariant.value_or(Term()));
        for (const InvariantClause& clause : loop.annotation().clauses) {
            head.invariants[clause.name] = head.at(clause.formula);
        }
        head.follows_loop = true;
        if (!invariant) {
            head.gap = fmt::format("the loop at line {} has no `invariant`", loop.line());
        }
        owe_all(site, {head}, duties_of(loop, scope));
        turns(site, scope, head, clauses);
        execution_->blame.add_extent(site.number, numbered_ - 1);
        head.assume(logic::negation(logic::disjunction(loop.guards())));
        paths = {head};
    }

    /// Each of several invariants is a step of its own, under its name.
    std::vector<Clause> clauses_of(const Site& loop) {
        const LoopAnnotation& annotation = loop.statement->annotation();
        std::vector<Clause> clauses;
        for (const InvariantClause& clause : annotation.clauses) {
            const std::string named = clause.name.empty() ? "" : " " + clause.name;
            clauses.push_back({loop, clause.formula, "the invariant" + named});
            clauses.back().site.step = steps_.size();
            steps_.push_back(
                {.label = clause.name,
                 .line = clause.line,
                 .source = fmt::format("invariant{}{} {}", named, named.empty() ? "" : ":",
                                       logic::to_string(execution_->folded(clause.formula)))});
        }
        if (clauses.empty() && annotation.invariant) {
            clauses.push_back({loop, *annotation.invariant, "the invariant"});
        }
        return clauses;
    }

    /// Forgets of the variables just what the loop can change.
    Path at_any_turn(const Site& site, const Scope& scope, Paths paths) {
        const Declarations changed = changed_by(*site.statement, scope);
        const Stores stores(*site.statement, scope);
        Declarations partly_kept;
        for (const logic::Declaration& variable : changed) {
            if (!stores.untouched(variable, variable.name, variable.name).is(Op::True)) {
                partly_kept.push_back(variable);
                continue;
            }
            for (Path& path : paths) {
                path.values.erase(variable.name);
            }
        }
        Path head = merged(std::move(paths), scope);
        const Path entry = head;
        forget(head, changed);
        restate_invariant(head, names_of(changed), scope);
        for (const logic::Declaration& variable : partly_kept) {
            const Term before = logic::fresh_variable("before", variable.name.type());
            const Term kept = head.at(stores.untouched(variable, before, variable.name));
            head.hypotheses.add(logic::substitute(kept, before, entry.at(variable.name)));
        }
        logic::Substitution versions;
        for (const logic::Declaration& variable : changed) {
            versions.emplace(variable.name, head.at(variable.name));
        }
        execution_->blame.add_loop(site.number, std::move(versions));
        return head;
    }

    void turns(const Site& site, const Scope& scope, const Path& head,
               const std::vector<Clause>& clauses) {
        const Program& loop = *site.statement;
        const std::optional<Term> variant =
            triple_.is_partial ? std::nullopt : loop.annotation().variant;
        Path entered = head;
        entered.assume(logic::disjunction(loop.guards()));
        // The order of any other measure holds its own bound.
        const bool is_integer = variant && variant->type() == logic::Type::integer();
        const auto falls = is_integer ? logic::less : logic::is_below;
        if (is_integer) {
            const Term bounded = logic::at_most(logic::numeral(0), *variant);
            owe(site, entered, head.at(bounded),
                logic::implies(logic::disjunction(loop.guards()), bounded),
                "the variant is bounded");
        } else if (!variant && !triple_.is_partial) {
            entered.gap = fmt::format("the loop at line {} has no `variant`: give one, or write "
                                      "`partial triple`",
                                      loop.line());
            owe(site.at(When::Stuck), entered, logic::boolean(false), "the loop ends");
        }
        Term earlier = variant.value_or(Term());
        for (const logic::Declaration& variable : changed_by(loop, scope)) {
            earlier = logic::substitute(earlier, variable.name, head.at(variable.name));
        }
        const Site turned = site.at(When::EndOfTurn);
        for (std::size_t i = 0; i < loop.parts().size(); ++i) {
            for (const Path& end : run_guarded(loop, i, scope, {head})) {
                for (const Clause& clause : clauses) {
                    owe(clause.site.at(When::EndOfTurn), end, clause.formula,
                        clause.subject + " is kept");
                }
                if (variant) {
                    owe(turned, end, falls(end.at(*variant), head.at(*variant)),
                        falls(*variant, earlier), "the variant decreases");
                }
            }
        }
    }

    /// Code that is right for every value of a logical constant is right for some.
    void block(const Site& site, const Scope& scope, Paths& paths) {
        const Program& program = *site.statement;
        owe_all(site, paths, duties_of(program, scope));
        for (Path& path : paths) {
            forget(path, program.declarations());
            if (program.is(Form::ConBlock)) {
                path.gap = fmt::format("the logical constants of line {} were taken to have any "
                                       "value: declare them with `const` instead",
                                       program.line());
            }
        }
        run(program.body(), scope.inside(program, 0), paths);
    }

    void call(const Site& site, const Scope& scope, Paths& paths) {
        const Parameters& parameters = site.statement->parameters();
        const Terms& arguments = site.statement->arguments();
        owe_all(site, paths, duties_of(*site.statement, scope));
        for (Path& path : paths) {
            for (std::size_t i = 0; i < parameters.size(); ++i) {
                const logic::Declaration& formal = parameters[i].declaration;
                store(path, formal,
                      parameters[i].is_input()
                          ? path.at(logic::coerce(arguments[i], formal.name.type()))
                          : versions_.fresh(formal, path.values));
            }
        }
        const Scope inner = scope.inside(*site.statement, 0);
        run(site.statement->body(), inner, paths);
        Site end = site.at(When::EndOfBlock);
        end.scope = inner;
        owe_all(end, paths, result_duties(*site.statement, inner));
        for (Path& path : paths) {
            for (std::size_t i = 0; i < parameters.size(); ++i) {
                if (parameters[i].is_output()) {
                    path.values[arguments[i]] = path.at(parameters[i].name());
                }
            }
        }
    }

    /// As the law `call` does, it goes by the specification alone.
    void call_of_item(const Site& site, const Scope& scope, Paths& paths) {
        const ProcedurePtr item = item_called_by(*site.statement, scope);
        const Terms& arguments = site.statement->arguments();
        const calculus::CallerView view(item->parameters, arguments, item->introduced);
        owe_all(site, paths, argument_duties(item->parameters, arguments, scope));
        const Term pre = view.always_on_entry(item->introduced.pre());
        owe_unless_true(site, paths, pre, "the procedure's precondition holds");
        owe_unless_true(site, paths, view.measure_falls(*item),
                        "the measure decreases, and is not negative");
        for (Path& path : paths) {
            path.assume(pre);
            logic::Substitution values = as_initial(path);
            const auto now = [&](Term formula) {
                for (const auto& [variable, value] : path.values) {
                    values[variable] = value;
                }
                return logic::substitute(formula, values);
            };
            const auto owe_now = [&](Term formula, std::string_view kind) {
                if (!formula.is(Op::True)) {
                    owe(site, path, now(formula), formula, kind);
                }
            };
            owe_now(view.keeps_other_invariants(*item, Term(), scope),
                    "the call keeps the other modules' invariants");
            forget(path, view.changed_globals(), scope);
            restate_invariant(path, view.changed_globals(), scope);
            owe_now(view.results_fit(Term(), scope), "the result lies in its variable's type");
            forget(path, view.results(), scope);
            path.hypotheses.add(now(view.known_after()));
        }
        if (item->origin->fact) {
            const Owed owed = reliance_on_item(item->origin->fact, "");
            record(site, owed.obligation, owed.kind);
        }
    }

    /// A recursive procedure has no specification to stand for it, so nothing is known of it.
    void recursion(const Site& site, const Scope& scope, Paths& paths) {
        numbered_ = site.number + statements_in(*site.statement);
        execution_->blame.add_extent(site.number, numbered_ - 1);
        for (Path& path : paths) {
            path.gap =
                fmt::format("the block at line {} is recursive: declare a `procedure` with a "
                            "specification, or derive it in a development",
                            site.statement->line());
            owe(site.at(When::Stuck), path, logic::boolean(false),
                "the recursive procedure returns");
            forget(path, changed_by(*site.statement, scope));
        }
    }

    /// Also an assumption and a coercion.
    void specification(const Site& site, const Scope& scope, Paths& paths) {
        const Program& program = *site.statement;
        owe_unless_true(site, paths, program.pre(), "the statement's precondition holds");
        for (Path& path : paths) {
            path.assume(program.pre());
            logic::Substitution values = as_initial(path);
            forget(path, changed_by(program, scope));
            restate_invariant(path, program.frame(), scope);
            values.insert(path.values.begin(), path.values.end());
            if (!program.post().is(Op::True)) {
                path.hypotheses.add(logic::substitute(program.post(), values));
            }
        }
    }

    void forget(Path& path, const Declarations& variables) {
        for (const logic::Declaration& variable : variables) {
            path.values[variable.name] = versions_.fresh(variable, path.values);
        }
    }

    void forget(Path& path, const Terms& variables, const Scope& scope) {
        for (const Term variable : variables) {
            forget(path, {{variable, scope.domain_of(variable)}});
        }
    }

    /// Only calls change a module's state, and they keep its invariant.
    static void restate_invariant(Path& path, const Terms& changed, const Scope& scope) {
        if (logic::occurs_any(changed, scope.invariant())) {
            path.assume(scope.invariant());
        }
    }

    /// For each `x0`, the value that `x` has now.
    static logic::Substitution as_initial(const Path& path) {
        logic::Substitution values;
        for (const auto& [variable, value] : path.values) {
            values.emplace(logic::initial_of(variable), value);
        }
        return values;
    }

    void store(Path& path, const logic::Declaration& variable, Term value) {
        if (value.size() > largest_value) {
            const Term name = versions_.fresh(variable, path.values);
            path.hypotheses.add(logic::equal(name, value));
            value = name;
        }
        path.values[variable.name] = value;
    }

    Path merged(Paths paths, const Scope& scope) {
        Path whole = paths.front();
        for (const Path& path : paths) {
            whole.hypotheses.keep_common(path.hypotheses);
            whole.follows_loop = whole.follows_loop || path.follows_loop;
            whole.gap = whole.gap.empty() ? path.gap : whole.gap;
        }
        for (const Meaning* meaning : scope.visible_locals()) {
            const logic::Declaration& variable = meaning->declaration;
            const Term value = whole.at(variable.name);
            if (std::all_of(paths.begin(), paths.end(),
                            [&](const Path& path) { return path.at(variable.name) == value; })) {
                continue;
            }
            forget(whole, {variable});
            for (Path& path : paths) {
                path.hypotheses.add(logic::equal(whole.at(variable.name), path.at(variable.name)));
            }
        }
        Terms cases;
        for (const Path& path : paths) {
            cases.push_back(logic::conjunction(path.hypotheses.from(whole.hypotheses.size())));
        }
        if (paths.size() > 1) {
            whole.hypotheses.add(logic::disjunction(cases));
        }
        return whole;
    }

    Site open(std::string_view rule, int line, const Scope& scope) {
        steps_.push_back({.line = line});
        return {steps_.size() - 1, rule, scope};
    }

    Site open(std::string_view rule, const Program& statement, const Scope& scope) {
        Site site = open(rule, statement.line(), scope);
        site.number = numbered_++;
        site.statement = &statement;
        for (Owed& owed : reliance_on_functions(executed_by(statement), scope)) {
            record(site, std::move(owed.obligation), owed.kind);
        }
        return site;
    }

    void owe_all(const Site& site, const Paths& paths, const Duties& duties) {
        for (const Duty& duty : duties) {
            owe_all(site, paths, duty.formula, duty.kind);
        }
    }

    void owe_all(const Site& site, const Paths& paths, Term formula, std::string_view kind) {
        for (const Path& path : paths) {
            owe(site, path, formula, kind);
        }
    }

    void owe_unless_true(const Site& site, const Paths& paths, Term formula,
                         std::string_view kind) {
        if (!formula.is(Op::True)) {
            owe_all(site, paths, formula, kind);
        }
    }

    void owe(const Site& site, const Path& path, Term formula, std::string_view kind) {
        owe(site, path, path.at(formula), formula, kind);
    }

    /// `claim` says of a run what `goal` says of the path.
    void owe(const Site& site, const Path& path, Term goal, Term claim, std::string_view kind) {
        Condition condition{path.hypotheses, goal, path.gap};
        constexpr std::size_t most_values_kept = 64; // each obligation would have a copy
        const bool is_watched = path.gap.empty() && path.values.size() <= most_values_kept &&
                                !execution_->are_formulas_whole;
        if (!path.gap.empty() || is_watched) {
            condition.checkpoint = {site.when, site.number, site.scope, claim, path.values};
        }
        record(site, std::make_shared<const Obligation>(obligation_of(condition, execution_)),
               kind);
        if (is_watched) {
            steps_[site.step].owes.back().in_a_run = refuter_of(std::move(condition), execution_);
        }
    }

    void record(const Site& site, obligations::ObligationPtr obligation, std::string_view kind) {
        Step& step = steps_[site.step];
        if (step.source.empty()) {
            step.source = heading_of(execution_->folded(*site.statement));
        }
        step.owes.push_back({std::move(obligation), std::string(site.rule), std::string(kind)});
    }

    const Contract& triple_;
    std::shared_ptr<Execution> execution_;
    Versions& versions_;
    std::size_t numbered_ = 0; // statements, as the interpreter numbers them
    std::vector<Step> steps_;
};

std::vector<Step> executed(const Contract& triple, std::shared_ptr<const Abbreviations> lets,
                           bool are_whole) {
    Contract written_out = triple;
    written_out.code = collected(inlined(triple.code, triple.scope));
    return Conditions(written_out, std::move(lets), are_whole).finish();
}

} // namespace

std::vector<Step> steps_of(const Contract& triple) {
    return steps_of(triple, nullptr);
}

std::vector<Step> steps_of(const Contract& triple, std::shared_ptr<const Abbreviations> lets) {
    return executed(triple, std::move(lets), false);
}

std::vector<Step> whole_steps_of(const Contract& triple,
                                 std::shared_ptr<const Abbreviations> lets) {
    return executed(triple, std::move(lets), true);
}

} // namespace uriel::engine::semantics
