// Private to uriel: not installed.
#pragma once

#include <memory>
#include <string>

namespace uriel::obligations {

class Prover;
struct ProverOptions;

/// A prover that searches for nothing: it proves what the folder has a certificate for, by
/// replaying that. It uses no cache. `SolverChoice::Cvc5` has both solvers confirm each leaf.
std::unique_ptr<Prover> make_checker(ProverOptions options, std::string folder);

} // namespace uriel::obligations
