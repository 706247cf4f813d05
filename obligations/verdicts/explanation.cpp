#include "obligations/verdicts/explanation.hpp"

#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/bound_names.hpp"
#include "logic/text/printer.hpp"
#include "logic/values/function_table.hpp"
#include "obligations/canonical/generic_facts.hpp"
#include "obligations/verdicts/found_lemmas.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::obligations {

using namespace logic;

namespace {

/// Its variables are spelt as `Obligation::text` spells them.
Piece piece_as_written(const Obligation& obligation, std::size_t position) {
    const BoundNames spellings(obligation.formula);
    std::vector<Piece> pieces =
        split(obligation.formula, [&](const Binding& binding, const Terms& earlier) {
            std::vector<std::string> outer;
            std::ranges::transform(earlier, std::back_inserter(outer), &Term::name);
            return variable(spellings.name_for(binding, outer), binding.type);
        });
    return position < pieces.size() ? std::move(pieces[position])
                                    : Piece{.goal = obligation.formula};
}

void add_counterexample(const Finding& finding, const Problem& problem, const Origins& origins,
                        const Piece& piece, Verdict& verdict) {
    std::map<std::string, std::string> shown;
    const auto add = [&](const std::string& canonical, Term own) {
        const auto text = std::ranges::find(finding.values, canonical, &NamedValue::name);
        if (text == finding.values.end()) {
            return;
        }
        // A constant that only a function or a `where` mentions may be spelt like a bound variable.
        const std::string name = (shown.contains(to_string(own)) ? "const " : "") + to_string(own);
        shown.emplace(name, text->value);
        if (const auto value = finding.exact.find(canonical); value != finding.exact.end()) {
            verdict.values.emplace(name, value->second);
        }
    };
    for (std::size_t position = 0; position < piece.opened.size(); ++position) {
        add(opened_name(position), piece.opened[position]);
    }
    for (std::size_t position = 0; position < problem.names.size(); ++position) {
        add(problem.names[position].name(), origins.names[position]);
    }
    for (std::size_t position = 0; position < problem.functions.size(); ++position) {
        const std::optional<Term> table = table_of(*problem.functions[position]);
        if (table && finding.exact.contains(table->name()) &&
            finding.exact.at(table->name()).size() > 0) {
            add(table->name(), constant(origins.functions[position]->name, table->type()));
        }
    }
    for (const auto& [name, value] : shown) {
        verdict.counterexample.push_back({name, value});
    }
}

const char* unspecified_thing(Op op) {
    switch (op) {
    case Op::Select: return "an array's element outside its range";
    case Op::Div:
    case Op::Mod:
    case Op::Divide: return "a division by 0";
    case Op::Power: return "a power with a negative exponent";
    case Op::MaxOf:
    case Op::MinOf: return "the maximum or minimum of nothing";
    case Op::Data: return "an operator on data outside its domain";
    default: return "a function outside its parameters' types, or without a body and not listed,";
    }
}

std::string what_was_tried(const Finding& finding, SolverChoice solvers) {
    static constexpr std::array names{"Z3", "cvc5", "Z3 and cvc5"};
    std::string text = fmt::format("tried: {}", names.at(static_cast<std::size_t>(solvers)));
    if (finding.rounds > 0) {
        text += fmt::format(", with up to {} round{} of instances", finding.rounds,
                            finding.rounds == 1 ? "" : "s");
    }
    text += finding.inductions > 0 ? "; induction" : "";
    return text + "; a search for a counterexample";
}

std::optional<Term> unbounded_fold(const Terms& formulas) {
    return find_subterm(formulas, [](Term part) {
        // A predicate or a set in the range may hold the bounds.
        return part.is_fold() && part.loose() == 0 && !part.range().contains(Op::Apply) &&
               !part.range().contains(Op::SetOperator) && !is_confined(part);
    });
}

/// The goal, and the equations that say what its names stand for. Any other hypothesis may be
/// beside the point.
Terms subject_matter(const Piece& piece) {
    Terms formulas{piece.goal};
    for (std::size_t next = 0; next < formulas.size(); ++next) {
        for (const Term hypothesis : piece.hypotheses) {
            const auto is_used = [&](Term side) {
                return side.is_name() && occurs(side, formulas[next]);
            };
            if (hypothesis.is(Op::Eq) && std::ranges::any_of(hypothesis.children(), is_used) &&
                !std::ranges::contains(formulas, hypothesis)) {
                formulas.push_back(hypothesis);
            }
        }
    }
    return formulas;
}

constexpr std::string_view vague_hint = "it may help to state ";

std::string what_would_help(const Piece& piece) {
    Terms formulas = subject_matter(piece);
    if (const std::optional<Term> fold = unbounded_fold(formulas)) {
        return fmt::format("the range of `{}` is not plainly finite, and a fold over an infinite "
                           "range has no specified value: bound each variable on both sides",
                           to_string(*fold));
    }
    for (const Function* function : functions_reached(formulas)) {
        if (function->is_recursive() && function->measure) {
            return fmt::format(
                "it may help to state what is needed of `{}` as a lemma, `by induction on {}`",
                function->name, to_string(*function->measure));
        }
        formulas.push_back(function->body);
    }
    std::optional<Term> culprit;
    logic::visit(formulas, [&](Term part) {
        const bool hard =
            part.is_fold() || ((part.is(Op::Power) || part.is(Op::Mod) || part.is(Op::Div)) &&
                               !part[1].is(Op::Numeral));
        culprit = !culprit && hard && part.loose() == 0 ? part : culprit;
        return !culprit;
    });
    if (culprit) {
        return fmt::format("it may help to state what is needed of `{}` as a lemma",
                           to_string(*culprit));
    }
    return "it may help to state the missing step as a lemma, or to strengthen the hypotheses";
}

void explain_doubt(const Finding& finding, const Problem& problem, const Origins& origins,
                   const Piece& piece, SolverChoice solvers, Verdict& verdict) {
    const bool is_explained = !finding.notes.empty();
    if (!is_explained) {
        verdict.notes.push_back(what_was_tried(finding, solvers));
    }
    bool lacks_definition = false;
    for (std::size_t position = 0; position < problem.functions.size(); ++position) {
        if (!problem.definitions.contains(problem.functions[position]) &&
            origins.definitions[position]) {
            lacks_definition = true;
            verdict.leans_on.push_back(origins.definitions[position]);
            verdict.notes.push_back(
                fmt::format("the definition of `{}` was not used, since what it owes is not proved",
                            origins.functions[position]->name));
        }
    }
    if (finding.had_fault) {
        verdict.notes.emplace_back("a solver failed, so its answer was set aside");
    } else if (!finding.limit.empty()) {
        verdict.notes.push_back("past a limit: " + finding.limit);
    } else if (finding.was_exhausted) {
        verdict.notes.emplace_back("every method had its turn, so more time is unlikely to help");
    } else if (finding.out_of_time) {
        verdict.notes.push_back(fmt::format("time ran out ({:g} s): a larger `--timeout` may help",
                                            finding.seconds_allowed));
    }
    if (!is_explained && !lacks_definition && !finding.had_fault && finding.limit.empty()) {
        verdict.notes.push_back(what_would_help(piece));
    }
}

} // namespace

OpenPiece open_piece(const Finding& finding, const Obligation& obligation, const Slice& slice,
                     const Problem& problem, const Origins& origins) {
    const Piece piece = piece_as_written(obligation, finding.piece);
    OpenPiece open{
        {.formula = piece.goal, .context = slice.context, .functions = origins.functions}};
    Terms formulas = slice.context;
    formulas.push_back(obligation.formula);
    open.problem.context.append_range(piece.hypotheses);
    for (std::size_t position = 0; position < problem.functions.size(); ++position) {
        if (problem.definitions.contains(problem.functions[position])) {
            open.problem.definitions.insert(origins.functions[position]);
        }
    }
    for (std::size_t position = 0; position < problem.statements.size(); ++position) {
        const FactPtr& fact = origins.statements[position];
        if (!problem.statements[position].is_refuted &&
            (position == 0 || fact != origins.statements[position - 1])) {
            for (const Term statement : instances_for(*fact, formulas)) {
                open.problem.statements.push_back({statement, fact->kind == FactKind::Axiom});
                open.statement_names.push_back(fact->name);
            }
        }
    }
    return open;
}

void add_advice(const std::vector<std::string>& notes, Verdict& verdict) {
    const bool has_lemma = !notes.empty() && notes.back().starts_with(candidate_lemma);
    verdict.notes.insert(verdict.notes.begin() + 1, notes.begin(),
                         notes.end() - (has_lemma ? 1 : 0));
    if (has_lemma) {
        std::erase_if(verdict.notes,
                      [](const std::string& note) { return note.starts_with(vague_hint); });
        verdict.notes.push_back(notes.back());
    }
}

Verdict explain(const Finding& finding, const Obligation& obligation, const Problem& problem,
                const Origins& origins, SolverChoice solvers) {
    Verdict verdict{.outcome = finding.outcome,
                    .by = finding.by,
                    .notes = in_own_names(finding.notes, problem, origins),
                    .oracles = finding.oracles,
                    .warnings = finding.warnings};
    if (finding.outcome == Outcome::Proved) {
        Terms used = problem.context;
        used.push_back(problem.formula);
        for (const std::size_t statement : finding.statements) {
            verdict.leans_on.push_back(origins.statements.at(statement));
            used.push_back(problem.statements[statement].formula);
        }
        std::unordered_map<const Function*, FactPtr> definitions;
        for (std::size_t position = 0; position < problem.functions.size(); ++position) {
            definitions.emplace(problem.functions[position], origins.definitions[position]);
        }
        for (const Function* function : functions_reached(used)) {
            if (problem.definitions.contains(function) &&
                definitions.at(function)) { // an intrinsic one has no fact
                verdict.leans_on.push_back(definitions.at(function));
            }
        }
        return verdict;
    }
    const Piece piece = piece_as_written(obligation, finding.piece);
    if (piece.goal != obligation.formula && finding.notes.empty()) {
        verdict.conjunct = to_string(piece.goal);
    }
    add_counterexample(finding, problem, origins, piece, verdict);
    if (finding.unspecified) {
        verdict.notes.push_back(
            fmt::format("{} has no specified value; here it is taken to be {}",
                        unspecified_thing(static_cast<Op>(finding.unspecified->second)),
                        finding.unspecified->first));
    }
    if (finding.outcome == Outcome::Unproved) {
        explain_doubt(finding, problem, origins, piece, solvers, verdict);
    }
    return verdict;
}

} // namespace uriel::obligations
