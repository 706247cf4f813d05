#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace uriel::obligations {

enum class SolverChoice : std::uint8_t { Z3, Cvc5, Both };

/// Keeps verdicts between runs. Called from several threads. A key holds the whole canonical
/// obligation, the solvers' versions and the translation's; a record is opaque text.
class VerdictStore {
public:
    virtual ~VerdictStore() = default;
    virtual std::optional<std::string> find(const std::string& key) = 0;
    virtual void keep(const std::string& key, const std::string& record) = 0;
};

struct ProverOptions {
    SolverChoice solvers = SolverChoice::Both;
    double timeout_seconds = 10; ///< for one obligation
    std::size_t jobs = 1;
    std::string emit_smt_to; ///< a folder that exists; empty for none
    std::shared_ptr<VerdictStore> store;
    std::string
        certify_to; ///< a folder that exists, for a certificate of each proof; empty for none
};

} // namespace uriel::obligations
