#include "engine/inference/learning/annotations.hpp"

#include "engine/inference/learning/study.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::inference {
namespace {

constexpr std::size_t most_variants_tried = 8;

class Annotator {
public:
    Annotator(const Clauses& clauses, const Holes& holes, const Observations& seen, Budget& budget)
        : holes_(holes), seen_(seen), budget_(budget), loops_(loops_of(clauses, holes)),
          vocabulary_(loops_) {
        for (const Clause& clause : clauses) {
            sort_goals_of(clause);
        }
        for (const Loop& loop : loops_) {
            if (loop.site->purpose == Purpose::Measure) {
                variants_[loop.hole] = variants_for(loop, samples_of(loop));
            } else {
                studies_.try_emplace(loop.hole, loop, vocabulary_, samples_of(loop));
            }
        }
    }

    Annotations finish() {
        using Stage = std::pair<std::string_view, void (Annotator::*)()>;
        constexpr auto stages = std::to_array<Stage>({
            {"the postcondition's conjuncts and their generalisations, equalities, bounds and "
             "facts about arrays",
             &Annotator::guess_plainly},
            {"disjunctions by phase", &Annotator::guess_by_cases},
            {"weaker guesses from counterexamples", &Annotator::guess_again},
            {"Horn solving over the program's conditions", &Annotator::guess_again},
        });
        for (const auto& [name, guess] : stages) {
            if (budget_.is_spent() || (!tried_.empty() && studies_.empty())) {
                break;
            }
            tried_.push_back(name);
            (this->*guess)();
            if (attempt(tried_.size() == stages.size())) {
                break;
            }
        }
        result_.notes = notes();
        return std::move(result_);
    }

private:
    const Samples& samples_of(const Loop& loop) const {
        static const Samples none;
        const auto found = seen_.samples.find(loop.hole);
        return found == seen_.samples.end() ? none : found->second;
    }

    void sort_goals_of(const Clause& clause) {
        std::map<std::optional<std::size_t>, Terms> by_variant;
        for (const Term goal : clause.goals) {
            const Terms inside = is_hole(goal) ? Terms() : holes_in(goal);
            by_variant[inside.empty() ? std::nullopt : std::optional(number_of(inside[0]))]
                .push_back(goal);
        }
        for (auto& [variant, goals] : by_variant) {
            (variant ? progress_[*variant] : safety_).emplace_back(clause).goals = std::move(goals);
        }
    }

    void guess_plainly() {
        for (Study& study : studies_ | std::views::values) {
            if (!budget_.is_spent()) {
                study.guess_plainly();
            }
        }
        for (const auto& [lender, other] : studies_) {
            for (auto& [hole, study] : studies_) {
                if (hole != lender) {
                    study.borrow(other.candidates());
                }
            }
        }
    }

    void guess_by_cases() {
        for (Study& study : studies_ | std::views::values) {
            if (!budget_.is_spent()) {
                study.guess_by_cases();
            }
        }
    }

    void guess_again() {
        for (auto& [hole, study] : studies_) {
            if (!budget_.is_spent()) {
                study.guess_again(std::exchange(counterexamples_[hole], {}));
            }
        }
    }

    /// True when no further stage could do better.
    bool attempt(bool abstracts) {
        Pruner pruner(holes_, budget_, grounder_);
        guesses_ = 0;
        for (auto& [hole, study] : studies_) {
            std::ranges::for_each(study.candidates(),
                                  [&](const Candidate& each) { pruner.offer(hole, each); });
            guesses_ += study.candidates().size();
            if (abstracts) {
                pruner.abstract(hole, study.cubes());
            }
        }
        is_safe_ = pruner.establish(safety_);
        Solution solution;
        for (const auto& [hole, measures] : variants_) {
            for (const Term measure :
                 measures | std::views::take(is_safe_ ? most_variants_tried : 0)) {
                if (pruner.establish(filled(progress_[hole], holes_, {{hole, measure}}))) {
                    solution.emplace(hole, measure);
                    break;
                }
            }
        }
        const bool is_final = std::ranges::all_of(variants_, [&](const auto& entry) {
            return solution.contains(entry.first) || entry.second.empty();
        });
        if (is_safe_ && pruner.establish({})) {
            pruner.shrink();
            for (const std::size_t hole : studies_ | std::views::keys) {
                solution.emplace(hole, pruner.invariant(hole));
            }
            result_.solution =
                solution.size() > result_.solution.size() ? solution : result_.solution;
        }
        obstacle_ = pruner.obstacle;
        for (auto& [hole, states] : pruner.counterexamples) {
            counterexamples_[hole].append_range(states);
        }
        return is_safe_ && is_final;
    }

    [[nodiscard]] std::vector<std::string> notes() const {
        std::vector<std::string> all;
        if (result_.solution.empty() && !studies_.empty()) {
            all.push_back(fmt::format("{} guesses from {} runs were tried{}{}", guesses_,
                                      seen_.runs, tried_.empty() ? "" : ": ",
                                      fmt::join(tried_, "; ")));
            if (obstacle_ && !is_safe_) {
                all.push_back("no inductive set of them gives `" + logic::to_string(*obstacle_) +
                              '`');
            }
            return all;
        }
        for (const auto& [hole, measures] : variants_) {
            const auto shown =
                measures | std::views::take(most_variants_tried) |
                std::views::transform([](Term each) { return '`' + logic::to_string(each) + '`'; });
            if (!result_.solution.contains(hole)) {
                all.push_back(measures.empty() ? "no sum, difference or pair of the loop's numbers "
                                                 "fell in every turn that was run"
                                               : fmt::format("these variants were tried: {}",
                                                             fmt::join(shown, ", ")));
            }
        }
        return all;
    }

    const Holes& holes_;
    const Observations& seen_;
    Budget& budget_;
    std::vector<Loop> loops_;
    Vocabulary vocabulary_;
    Grounder grounder_;
    Clauses safety_;
    std::map<std::size_t, Clauses> progress_; // what each variant owes
    std::map<std::size_t, Terms> variants_;
    std::map<std::size_t, Study> studies_;
    std::map<std::size_t, std::vector<Valuation>> counterexamples_;
    std::vector<std::string_view> tried_;
    std::size_t guesses_ = 0;
    std::optional<Term> obstacle_;
    bool is_safe_ = false;
    Annotations result_;
};

} // namespace

Annotations infer_annotations(const Clauses& clauses, const Holes& holes, const Observations& seen,
                              Budget& budget) {
    return Annotator(clauses, holes, seen, budget).finish();
}

} // namespace uriel::engine::inference
