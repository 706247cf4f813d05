// A program that makes no prover this way links no strategy.
#include "obligations/prover.hpp"
#include "obligations/strategy/matching/advice.hpp"
#include "obligations/strategy/schedule.hpp"

namespace uriel::obligations {

Decision Searcher::decide(const Request& request, Session& session) {
    if (request.depth == Depth::Advice) {
        return {.details = advice_on(request, session)};
    }
    return request.problem != nullptr ? decide_problem(request, session)
                                      : decide_in_set_theory(request, session);
}

Prover::Prover(ProverOptions options) : Prover(std::move(options), std::make_unique<Searcher>()) {}

} // namespace uriel::obligations
