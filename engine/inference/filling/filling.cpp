#include "engine/inference/filling/filling.hpp"

#include "engine/inference/filling/mending.hpp"
#include "engine/inference/filling/record.hpp"
#include "engine/inference/planning/planner.hpp"
#include "engine/inference/solver.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/running/failing_run.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/data/operators.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::engine::inference {
namespace {

using obligations::Obligation;
using obligations::ObligationPtr;
using obligations::Verdict;

/// The terms, and what their functions mean.
std::string question_about(const Terms& terms) {
    std::string text;
    for (const Term term : terms) {
        text += logic::to_string(term) + '\n';
    }
    for (const logic::Function* function : logic::functions_reached(terms)) {
        text += function->name + " = " + logic::to_string(function->body) + '\n';
    }
    return text;
}

Terms context_in(const Scope& scope, const Terms& terms) {
    Term mentions;
    for (const Term name : logic::free_names(terms)) {
        mentions = logic::both(mentions, logic::equal(name, name));
    }
    return scope.obligation(mentions).context;
}

std::string description_of(const Hole& hole) {
    switch (hole.kind) {
    case HoleKind::Term: return fmt::format("a term is found for the `?` at line {}", hole.line);
    case HoleKind::Invariant:
        return fmt::format("an invariant is found for the loop at line {}", hole.line);
    case HoleKind::Variant:
        return fmt::format("a variant is found for the loop at line {}", hole.line);
    default: return "a derivation is found";
    }
}

std::string text_at(const Site& site, Term filling) {
    const bool is_conjunct =
        site.purpose == Purpose::Specification && (filling.is(Op::And) || filling.is_relation());
    const bool is_atom = filling.is_name() || filling.is(Op::Select) || filling.is(Op::Apply) ||
                         filling.is(Op::True) || (filling.is(Op::Numeral) && filling.number() >= 0);
    const std::string text = logic::to_string(filling);
    return site.is_operand && !is_conjunct && !is_atom ? '(' + text + ')' : text;
}

/// Any value will do for a hole that nothing is owed of.
std::optional<Term> any_term_for(const Site& site) {
    try {
        const std::vector<Value> values = semantics::a_few_values(logic::Domain(site.term.type()));
        return site.term.type() == logic::Type::boolean() ? Term()
               : values.empty() ? std::nullopt
                                : logic::literal_of(values[0], site.term.type());
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

/// Its formula is one that no run can break, so only `decide` speaks of it.
ObligationPtr undecidable(std::string text, std::function<Verdict(obligations::Prover&)> decide) {
    return std::make_shared<const Obligation>(Obligation{
        .procedure = std::move(decide), .notation = [shown = std::move(text)] { return shown; }});
}

class Filler {
public:
    Filler(const Search& search, obligations::Prover& prover, const Elaborate& elaborate)
        : search_(search), prover_(prover), elaborate_(elaborate) {
        holes_.derive = [this](Site& site, const Scope& scope, const Program& program) {
            derive(site, scope, program);
        };
    }

    Item finish() {
        made_ = elaborate_(holes_);
        if (holes_.sites.empty()) {
            if (searches()) {
                made_.item.mend = [contracts = made_.contracts](obligations::Prover& prover) {
                    return mending_notes(contracts(), prover);
                };
            }
            return std::move(made_.item);
        }
        fill_terms();
        const bool is_open = std::ranges::any_of(
            holes_.sites, [](const Site& site) { return site.is_met && !site.filling; });
        if (is_stale_ || (is_open && made_.is_triple)) {
            holes_.omits_open_annotations = made_.is_triple;
            elaborate_again();
        }
        if (is_open) {
            owe_open_holes();
        }
        for (const Site& site : holes_.sites) {
            if (site.is_met) {
                made_.item.holes.push_back(site.hole);
            }
        }
        return std::move(made_.item);
    }

private:
    [[nodiscard]] bool searches() const {
        return search_.is_allowed && search_.parse && search_.certificates.empty();
    }

    [[nodiscard]] std::string why_no_search() const {
        return search_.is_allowed && search_.parse
                   ? "`check` does not search, and the certificates hold no filling that is "
                     "proved: make them again with `verify --certify`"
                   : "holes are not filled in this item";
    }

    /// Starts at the first hole, so that proving the item's own steps does not count.
    Budget& budget() { return budget_ ? *budget_ : budget_.emplace(prover_); }

    bool write(Site& site, const std::string& text) const {
        site.filling = nullptr;
        site.hole.filling.clear();
        try {
            if (!text.empty()) {
                site.filling = std::make_shared<const syntax::Node>(
                    search_.parse(text, site.hole.kind == HoleKind::Derivation));
                site.hole.filling = text;
            }
            return true;
        } catch (const syntax::Error&) {
            return false;
        }
    }

    void elaborate_again() {
        for (Site& site : holes_.sites) {
            site.is_met = false;
        }
        made_ = elaborate_(holes_);
        is_stale_ = false;
    }

    void derive(Site& site, const Scope& scope, const Program& program) {
        if (!site.notes.empty() || !search_.is_allowed || !search_.parse) {
            return;
        }
        // An open conjunct may yet be `true`; if it is not, this is asked again once it is filled.
        Solution as_true;
        for (const Term occurrence : holes_in(semantics::terms_in(program))) {
            if (occurrence.type() == logic::Type::boolean()) {
                as_true.emplace(number_of(occurrence), Term());
            }
        }
        const Program focus = filled(program, holes_, as_true);
        Terms about = semantics::terms_in(focus);
        about.append_range(context_in(scope, about));
        const Record record("auto\n" + to_string(focus) +
                                logic::to_string(semantics::declared_in(scope)) +
                                question_about(about),
                            search_, prover_);
        if (const std::vector<std::string> lines = record.recall();
            !lines.empty() && replays(lines[0], scope, focus) && write(site, lines[0])) {
            site.hole.steps.assign(lines.begin() + 1, lines.end());
            return;
        }
        if (const auto plan =
                searches() ? plan_derivation(scope, focus, budget(), site.notes) : std::nullopt;
            plan && write(site, plan->tactic)) {
            site.hole.steps = plan->steps;
            std::vector<std::string> lines{plan->tactic};
            lines.append_range(plan->steps);
            record.keep(lines);
        }
    }

    /// Whether a recalled tactic reaches code, and owes only what is proved.
    bool replays(const std::string& tactic, const Scope& scope, const Program& focus) {
        try {
            const std::optional<Refinement> outcome =
                holes_.replay(search_.parse(tactic, true), scope, focus);
            return outcome && outcome->after().open_specifications() == 0 &&
                   std::ranges::all_of(outcome->owed(), [&](const Owed& owed) {
                       return is_proved(owed.obligation);
                   });
        } catch (const syntax::Error&) {
            return false;
        }
    }

    bool is_proved(const ObligationPtr& obligation) {
        return prover_.prove(obligation).outcome == obligations::Outcome::Proved;
    }

    [[nodiscard]] std::vector<Owed> all_owed() const {
        return {std::from_range,
                made_.item.steps | std::views::transform(&Step::owes) | std::views::join};
    }

    /// Notes what a filling must leave as it is.
    Problem problem_as_it_stands() {
        taken_ = std::ranges::count(made_.item.steps, Progress::Taken, &Step::progress);
        errors_ = made_.item.errors.size();
        for (const Owed& owed : all_owed()) {
            settled_.insert(owed.obligation->formula);
        }
        const auto restated = [this](const Solution& values) {
            const bool is_read = try_out(texts_of(values));
            write_all(texts_);
            return is_read ? with_holes(all_owed()) : std::vector<ObligationPtr>();
        };
        return {with_holes(all_owed()), made_.contracts(), restated};
    }

    [[nodiscard]] std::vector<std::string> texts_of(const Solution& solution) const {
        std::vector<std::string> texts(texts_.size());
        for (const auto& [hole, term] : solution) {
            texts[hole] = text_at(holes_.sites[hole], term);
        }
        return texts;
    }

    void fill_terms() {
        texts_.resize(holes_.sites.size());
        if (!search_.is_allowed || !search_.parse ||
            std::ranges::none_of(holes_.sites, is_hole, &Site::term)) {
            return;
        }
        const Problem problem = problem_as_it_stands();
        Terms about;
        for (const ObligationPtr& owed : problem.owed) {
            about.push_back(owed->formula);
            about.append_range(owed->context);
        }
        about.append_range(context_in(holes_.sites.back().scope, about));
        const Record record(made_.item.name + '\n' + question_about(about), search_, prover_);
        if (const std::vector<std::string> lines = record.recall();
            (lines.size() == texts_.size() && accepts(lines)) || !searches()) {
            return;
        }
        const Solution idle = idle_holes(about);
        const auto accept = [&](Solution solution) {
            solution.insert_range(idle);
            return accepts(texts_of(solution));
        };
        findings_ = solve(problem, holes_, budget(), Effort::Search, accept);
        if (findings_.solution.empty() && !idle.empty() && problem.owed.empty()) {
            accept({});
        }
        for (const auto& [hole, notes] : findings_.notes) {
            holes_.sites[hole].notes = notes;
        }
        if (findings_.notes.empty()) {
            record.keep(texts_);
        }
    }

    /// A hole that a law has passed on to a specification that is still open is not idle.
    Solution idle_holes(const Terms& owed) {
        const Terms occurrences = holes_in(owed);
        Solution idle;
        for (std::size_t hole = 0; hole < texts_.size(); ++hole) {
            Site& site = holes_.sites[hole];
            const bool has_failed =
                !made_.is_triple && made_.item.steps.at(site.step).progress != Progress::Taken;
            if (!is_hole(site.term) || has_failed ||
                std::ranges::contains(occurrences, hole, number_of)) {
                continue;
            }
            if (made_.item.incomplete && made_.item.correctness &&
                site.purpose == Purpose::Measure) {
                site.notes = {"nothing is owed of it until the loop's body is derived"};
            } else if (const std::optional<Term> any = any_term_for(site)) {
                idle.emplace(hole, *any);
            }
        }
        return idle;
    }

    bool write_all(const std::vector<std::string>& texts) {
        is_stale_ = true;
        bool is_read = true;
        for (const auto [site, text] : std::views::zip(holes_.sites, texts)) {
            is_read = (!is_hole(site.term) || write(site, text)) && is_read;
        }
        return is_read;
    }

    /// False for fillings that cannot be read where they stand.
    bool try_out(const std::vector<std::string>& texts) {
        try {
            return write_all(texts) && (elaborate_again(), true);
        } catch (const syntax::Error&) {
            return false;
        }
    }

    /// Whether, with these written in, all is proved that the holes had a part in.
    bool accepts(const std::vector<std::string>& texts) {
        if (try_out(texts) && is_sound()) {
            texts_ = texts;
            return true;
        }
        write_all(texts_);
        return false;
    }

    bool is_sound() {
        const Item& item = made_.item;
        if (item.errors.size() > errors_ ||
            std::ranges::count(item.steps, Progress::Taken, &Step::progress) <
                (made_.is_triple ? 0 : taken_)) {
            return false;
        }
        Terms proved;
        for (const Owed& owed : all_owed()) {
            const Term formula = owed.obligation->formula;
            if (has_hole(formula) || (!owed.obligation->procedure && settled_.contains(formula))) {
                continue;
            }
            if (!is_proved(owed.obligation)) {
                return false;
            }
            proved.push_back(formula);
        }
        settled_.insert_range(proved);
        return true;
    }

    /// Nothing is known of an obligation with a hole in it: a counterexample would be to some
    /// fillings only.
    void owe_open_holes() {
        for (Owed& owed :
             made_.item.steps | std::views::transform(&Step::owes) | std::views::join) {
            if (has_hole(owed.obligation->formula)) {
                owed.obligation = undecidable(owed.obligation->text(), [](obligations::Prover&) {
                    return Verdict{.notes = {"it waits for a hole to be filled"}};
                });
            }
        }
        const bool has_notes = std::ranges::any_of(holes_.sites, [](const Site& site) {
            return site.is_met && !site.filling && !site.notes.empty();
        });
        for (const Site& site : holes_.sites) {
            if (site.is_met && !site.filling && (!site.notes.empty() || !has_notes)) {
                owe(site);
            }
        }
    }

    void owe(const Site& site) {
        Step& step = made_.is_triple ? made_.item.steps.back() : made_.item.steps.at(site.step);
        if (site.hole.kind == HoleKind::Derivation && step.progress == Progress::Failed &&
            made_.item.errors.empty()) {
            step.progress = Progress::Taken;
            step.failure.clear();
        } else if (site.hole.kind == HoleKind::Derivation || step.progress != Progress::Taken) {
            return; // another alternative was taken, or the step says why it failed
        }
        // A triple's own obligations name the part that a run breaks, if they find the run.
        if (findings_.failure && holes_.omits_open_annotations &&
            std::ranges::none_of(semantics::terms_in(made_.contracts()[0].code), has_hole) &&
            semantics::find_failing_run(findings_.failure->first, prover_)) {
            return;
        }
        const auto decide =
            [notes = site.notes.empty() && !searches() ? std::vector{why_no_search()} : site.notes,
             failure =
                 std::exchange(findings_.failure, std::nullopt)](obligations::Prover& prover) {
                const Verdict verdict =
                    failure ? semantics::refutation_by(failure->second, failure->first, prover)
                            : Verdict();
                return verdict.outcome == obligations::Outcome::Refuted ? verdict
                                                                        : Verdict{.notes = notes};
            };
        step.owes.insert(step.owes.begin(),
                         {undecidable("?", decide), "hole", description_of(site.hole)});
    }

    const Search& search_;
    obligations::Prover& prover_;
    const Elaborate& elaborate_;
    Holes holes_;
    Elaborated made_;
    bool is_stale_ = false;            // `made_` is of fillings that were taken back
    std::vector<std::string> texts_;   // accepted so far, for each hole of the first elaboration
    std::unordered_set<Term> settled_; // proved, or owed whatever fills the holes
    std::ptrdiff_t taken_ = 0;
    std::size_t errors_ = 0;
    std::optional<Budget> budget_;
    Findings findings_;
};

} // namespace

Item with_holes_filled(const Search& search, obligations::Prover& prover,
                       const Elaborate& elaborate) {
    return Filler(search, prover, elaborate).finish();
}

std::function<std::vector<semantics::Contract>()> contracts_in(const Refinement& refinement) {
    return [refinement] { return contracts_of(refinement); };
}

} // namespace uriel::engine::inference
