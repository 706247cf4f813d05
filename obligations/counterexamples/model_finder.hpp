// Private to uriel: not installed.
#pragma once

#include "obligations/counterexamples/search.hpp"
#include "obligations/dispatch/session.hpp"

#include <set>

namespace uriel::obligations {

/// Proposes values to the gate of one conjunct, until it passes some.
class ModelFinder {
public:
    using Found = std::optional<kernel::Countermodel>;

    ModelFinder(Session& session, kernel::Gate gate)
        : session_(&session), gate_(std::move(gate)), search_(gate_.claim()) {}

    /// Just these values.
    Found by_trying(Counterexample values);
    Found by_search(std::uint64_t fuel);
    /// The same, with arrays built to meet their conditions.
    Found by_filling(std::uint64_t fuel);
    /// Asks for a model, with small values first.
    Found by_model(std::uint32_t effort);
    /// Likewise, with ranges of up to `width` points written out.
    Found by_unrolling(int width, std::uint32_t effort);
    /// Likewise, with widths just past the numerals of the claim.
    Found by_unrolling_to_numerals(std::uint32_t effort);
    /// Has a solver judge what the evaluator could not, for the last candidates.
    Found by_confirming();

    /// The solver whose model led to what was last found; empty if none did.
    [[nodiscard]] const std::string& suggested_by() const { return suggested_by_; }

private:
    struct Model {
        Counterexample hints;
        std::string solver;
    };

    std::optional<Model> model_of(Terms hypotheses, Term goal, std::optional<int> bound,
                                  std::uint32_t effort, int width = 0);
    Found near(const Model& model);
    Found shrunk(Found found);

    Session* session_;
    kernel::Gate gate_;
    Search search_;
    std::string suggested_by_;
    std::set<int> widths_tried_;
};

} // namespace uriel::obligations
