#include "obligations/sets/counterexamples/extension.hpp"

#include "obligations/sets/premises/premises.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <ranges>
#include <tuple>

namespace uriel::obligations::sets {

std::vector<Terms> independent_parts(const Terms& formulas, const logic::Valuation& settled) {
    // A forest over the formulas, in which each root is the first of its tree.
    std::vector<std::size_t> parents(formulas.size());
    std::ranges::iota(parents, 0);
    const auto root_of = [&parents](std::size_t position) {
        while (parents[position] != position) {
            position = parents[position] = parents[parents[position]];
        }
        return position;
    };
    std::unordered_map<Term, std::size_t> first_users;
    for (std::size_t position = 0; position < formulas.size(); ++position) {
        Terms names = logic::free_names(formulas[position]);
        std::erase_if(names, [&settled](Term name) { return settled.contains(name); });
        parents[position] = names.empty() ? 0 : position;
        for (const Term name : names) {
            const std::size_t other = root_of(first_users.emplace(name, position).first->second);
            const std::size_t own = root_of(position);
            parents[std::max(own, other)] = std::min(own, other);
        }
    }
    std::map<std::size_t, Terms> parts{{0, {}}};
    for (std::size_t position = 0; position < formulas.size(); ++position) {
        parts[root_of(position)].push_back(formulas[position]);
    }
    return std::ranges::to<std::vector>(std::views::values(parts));
}

std::optional<logic::Valuation> values_for_part(const Terms& part, const b::Interpretation& model,
                                                const SearchOptions& options) {
    constexpr std::size_t most_remembered = 20'000;
    using Question = std::tuple<std::int64_t, bool, std::vector<logic::Value>, Terms>;
    thread_local std::map<Question, std::optional<logic::Valuation>> answers;
    b::Interpretation given;
    std::vector<logic::Value> known;
    bool has_hint = false;
    for (const Term mark : marks_of(part)) {
        has_hint = has_hint || options.hints.contains(mark);
        if (const auto value = model.values.find(mark); value != model.values.end()) {
            known.push_back(given.values.insert(*value).first->second);
        } else if (!mark.is_name() && model.carriers.contains(mark.type().element())) {
            const auto size = given.carriers.insert(*model.carriers.find(mark.type().element()));
            known.push_back(logic::Value::of_number(size.first->second));
        } else {
            known.emplace_back();
        }
    }
    const auto search = [&](const logic::Valuation& hints) -> std::optional<logic::Valuation> {
        auto found = extend_model(part, given,
                                  {.steps = options.steps,
                                   .hints = hints,
                                   .must_stop = options.must_stop,
                                   .accepts = [](const b::Interpretation&) { return true; },
                                   .tolerates_doubt = options.tolerates_doubt});
        return found ? std::optional(std::move(found->values)) : std::nullopt;
    };
    Question question{options.steps, options.tolerates_doubt, std::move(known), part};
    const auto answer = answers.find(question);
    const std::optional<logic::Valuation> values =
        answer != answers.end() ? answer->second : search({});
    if (answers.size() > most_remembered) {
        answers.clear();
    }
    if (values || !options.must_stop || !options.must_stop()) {
        answers.emplace(std::move(question), values);
    }
    return values || !has_hint ? values : search(options.hints);
}

} // namespace uriel::obligations::sets
