#pragma once

#include "engine/semantics/testing/input_space.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/values/drawer.hpp"

#include <functional>
#include <optional>
#include <set>
#include <vector>

namespace uriel::engine::semantics {

/// Fits the values of a `logic::Drawer` to domains.
class ValueSource {
public:
    ValueSource(std::uint64_t seed, std::vector<logic::Number> landmarks);

    /// Picks how large the next values will be.
    void rescale(std::int64_t at_least = 0);
    /// Nothing when an array would have no length, or too great a one, or when no member of a
    /// subset type is found. As much of `like` is kept
    /// as fits the domain.
    std::optional<logic::Value> draw(const logic::Domain& domain, const logic::Valuation& state,
                                     const logic::Value* like = nullptr);
    /// With one number in it moved by about so much, or one element changed, repeated or dropped.
    logic::Value nudged(logic::Value value, logic::Type type, const logic::Number& step);
    Dice& dice() { return dice_; }

private:
    std::optional<logic::Value> array(const logic::Domain& domain, const logic::Valuation& state,
                                      const logic::Value* like);
    /// Fits each part of a value that is no array to its own domain.
    std::optional<logic::Value> by_parts(const logic::Value& value, const logic::Domain& domain,
                                         const logic::Valuation& state);

    logic::Value repetitive(logic::Type element, std::size_t length);

    Dice dice_;
    logic::Drawer drawer_;
    std::int64_t scale_ = 2;
    /// While this is not 0, arrays are long, and share an alphabet of so many values.
    std::size_t letters_ = 0;
    std::unordered_map<logic::Type, std::vector<logic::Value>> alphabets_;
    std::unordered_map<logic::Type, logic::Value> last_arrays_;
};

/// Distinct members of an input space, the same for the same seed.
class Inputs {
public:
    Inputs(InputSpace space, obligations::Prover& prover, std::uint64_t seed);

    /// By chance, or else from the solver; nothing when neither finds another.
    std::optional<logic::Valuation> next();
    std::optional<logic::Valuation> next_by_chance();
    /// Many later inputs will be near this one, some by about that step.
    void favour(const logic::Valuation& input, const logic::Number& step);
    /// From now on, an input is admitted if it would be were each unspecified value 0.
    void choose_unspecified() { chooses_unspecified_ = true; }
    /// The input with a counterexample's values; chance gives those that it leaves out.
    std::optional<logic::Valuation> complete_from(const obligations::Verdict& refutation);
    /// The same, from values as text.
    std::optional<logic::Valuation> complete(const std::vector<obligations::NamedValue>& values);
    /// An input as simple as can be found on which `fails` still holds.
    logic::Valuation shrink(logic::Valuation input,
                            const std::function<bool(const logic::Valuation&)>& fails);

    [[nodiscard]] std::size_t from_solver() const { return from_solver_; }
    /// Whether it is proved that there is no other input.
    [[nodiscard]] bool exhausted() const { return exhausted_; }

private:
    std::optional<logic::Valuation> next_from_solver();
    std::optional<logic::Valuation> candidate(bool is_crowded);
    std::optional<logic::Valuation> near_a_favourite();
    std::optional<logic::Valuation> extrapolated();
    std::optional<logic::Valuation> mended(const logic::Valuation& refused);
    logic::Terms unseen() const;
    logic::Term wish();
    bool repair(logic::Valuation& input, std::optional<logic::Term> kept);
    bool admits(const logic::Valuation& input);
    bool accept(const logic::Valuation& input);
    [[nodiscard]] std::vector<logic::Value> key(const logic::Valuation& input) const;

    InputSpace space_;
    obligations::Prover* prover_;
    Judge judge_;
    ValueSource source_;
    logic::Term admissible_;
    std::vector<Equation> equations_;
    std::vector<logic::Valuation> found_;
    std::vector<std::pair<logic::Valuation, logic::Number>> favourites_;
    std::set<std::vector<logic::Value>> tried_;
    std::size_t from_solver_ = 0;
    bool has_new_favourite_ = false;
    int vain_mendings_ = 0;
    bool exhausted_ = false;
    bool chooses_unspecified_ = false;
};

} // namespace uriel::engine::semantics
