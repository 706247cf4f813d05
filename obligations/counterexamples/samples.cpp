#include "obligations/counterexamples/samples.hpp"

#include "logic/limits.hpp"
#include "obligations/canonical/slice.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::uint64_t fuel_for_a_test = 25'000;
constexpr std::uint64_t fuel_for_the_last_test = 200'000;

/// Values that falsify the goal, and meet the hypotheses as far as the evaluator can tell.
std::optional<Counterexample> doubt_about(const Claim& claim, std::uint64_t fuel) {
    Search search(claim);
    std::optional<Counterexample> found = search.run(fuel);
    std::vector<Counterexample> doubtful = search.take_doubtful();
    std::erase_if(doubtful, [&](const Counterexample& values) {
        return std::ranges::contains(values.undecided, !claim.goal);
    });
    return found || doubtful.empty() ? std::move(found) : std::move(doubtful.front());
}

bool is_excluded_by(const Counterexample& values, Term hypothesis) {
    try {
        return Evaluator(values.values, {.unspecified = 0, .universe = values.universe})
                   .holds(hypothesis) != true;
    } catch (const LimitExceeded&) {
        return true;
    }
}

} // namespace

std::vector<Valuation> samples_of(Terms conditions, const Terms& names, std::size_t count,
                                  std::uint64_t fuel) {
    for (const Term name : names) {
        conditions.push_back(equal(name, name));
    }
    Search search({std::move(conditions), boolean(false)});
    std::vector<Valuation> found;
    for (std::size_t draw = 0; draw < 3 * count && found.size() < count; ++draw) {
        std::optional<Counterexample> next = search.another(fuel / (3 * count));
        // What the evaluator cannot finish has at least held wherever it looked.
        if (std::vector<Counterexample> doubtful = search.take_doubtful();
            !next && !doubtful.empty()) {
            next = std::move(doubtful.back());
        }
        if (next && !std::ranges::contains(found, next->values)) {
            found.push_back(std::move(next->values));
        }
    }
    return found;
}

std::optional<Terms> needed_hypotheses(const Terms& hypotheses, Term goal,
                                       const std::function<bool()>& must_stop) {
    if (doubt_about({hypotheses, goal}, fuel_for_a_test)) {
        return std::nullopt;
    }
    std::vector<bool> is_kept(hypotheses.size(), true);
    const auto kept = [&] {
        Terms those;
        for (std::size_t position = 0; position < hypotheses.size(); ++position) {
            if (is_kept[position]) {
                those.push_back(hypotheses[position]);
            }
        }
        return those;
    };
    for (std::size_t position = hypotheses.size(); position-- > 0 && !must_stop();) {
        is_kept[position] = false;
        is_kept[position] = doubt_about({kept(), goal}, fuel_for_a_test).has_value();
    }
    // A short test may have missed why a hypothesis was there.
    while (const auto values = doubt_about({kept(), goal}, fuel_for_the_last_test)) {
        std::size_t position = 0;
        while (position < hypotheses.size() &&
               (is_kept[position] || !is_excluded_by(*values, hypotheses[position]))) {
            ++position;
        }
        if (position == hypotheses.size() || must_stop()) {
            return std::nullopt;
        }
        is_kept[position] = true;
    }
    return kept();
}

} // namespace uriel::obligations
