#include "driver/proving.hpp"

namespace uriel::driver {

std::unique_ptr<obligations::Prover> searching_prover(obligations::ProverOptions options) {
    return std::make_unique<obligations::Prover>(std::move(options));
}

} // namespace uriel::driver
