// Private to uriel: not installed.
#pragma once

#include "engine/items/holes.hpp"
#include "obligations/prover.hpp"

namespace uriel::engine::inference {

/// Keeps what a search found, as lines of text: in the cache, and beside any certificates. What
/// comes back is as untrusted as a fresh guess.
class Record {
public:
    /// The question is any text that tells this search from others.
    Record(const std::string& question, const Search& search, obligations::Prover& prover);

    [[nodiscard]] std::vector<std::string> recall() const;
    void keep(const std::vector<std::string>& lines) const;

private:
    std::string name_;
    std::string certificates_;
    const obligations::ProverOptions& options_;
};

} // namespace uriel::engine::inference
