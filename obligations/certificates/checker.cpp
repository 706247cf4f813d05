#include "obligations/certificates/checker.hpp"

#include "obligations/certificates/certificate.hpp"
#include "obligations/certificates/replay.hpp"
#include "obligations/prover.hpp"
#include "obligations/verdicts/decider.hpp"

#include <filesystem>
#include <fstream>
#include <sstream>

namespace uriel::obligations {
namespace {

class Checker : public Decider {
public:
    Checker(std::string folder, bool asks_both)
        : folder_(std::move(folder)), asks_both_(asks_both) {}

    Decision decide(const Request& request, Session& session) override {
        const std::string claim = request.identity();
        const std::string path = certificate_path(folder_, claim);
        const auto failure = [&](const std::string& reason) {
            return Decision{.details = {.notes = {"its certificate " + claim + ".cert " + reason}}};
        };
        std::error_code fault;
        if (!std::filesystem::exists(path, fault)) {
            return {.details = {.notes = {std::string(no_certificate),
                                          "it would be " +
                                              std::filesystem::path(path).filename().string()}}};
        }
        std::ostringstream text;
        std::ifstream file;
        if (std::filesystem::is_regular_file(path, fault)) {
            file.open(path, std::ios::binary);
        }
        if (!file.is_open()) {
            return failure("cannot be read");
        }
        text << file.rdbuf();
        try {
            const auto trace = read_certificate(text.view(), claim,
                                                request.problem != nullptr
                                                    ? std::span(request.problem->functions)
                                                    : std::span<const logic::Function* const>());
            Replay replay(session, asks_both_);
            const kernel::Theorem theorem = replay.prove(request.sequent, *trace);
            return {.theorem = theorem, .details = {.warnings = replay.warnings()}};
        } catch (const BadCertificate& bad) {
            return failure(std::string("is damaged, at ") + bad.what());
        } catch (const std::runtime_error& refusal) {
            return failure(std::string("is no proof of it: ") + refusal.what());
        }
    }

private:
    std::string folder_;
    bool asks_both_;
};

} // namespace

std::unique_ptr<Prover> make_checker(ProverOptions options, std::string folder) {
    const bool asks_both = options.solvers == SolverChoice::Cvc5;
    if (asks_both && !smt::Pool().has_cvc5()) {
        throw smt::SolverMissing("cvc5 was not found on PATH, so it cannot confirm the leaves");
    }
    options.solvers = asks_both ? SolverChoice::Both : options.solvers;
    options.store = nullptr;
    options.certify_to.clear();
    return std::make_unique<Prover>(std::move(options),
                                    std::make_unique<Checker>(std::move(folder), asks_both));
}

} // namespace uriel::obligations
