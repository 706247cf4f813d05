// Private to uriel: not installed.
#pragma once

#include "logic/terms/function.hpp"
#include "obligations/kernel/trace.hpp"
#include "obligations/model/verdict.hpp"

#include <span>
#include <stdexcept>

// A trace as text. `docs/certificates.md` gives the format.
namespace uriel::obligations {

inline constexpr int certificate_version = 1;

/// The message says what is wrong, and on which line.
class BadCertificate : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// `claim` is the identity of what the trace proves.
std::string write_certificate(const std::string& claim, const kernel::Trace& trace);
/// Terms may apply only the `functions`, and are well typed. Throws `BadCertificate`.
std::shared_ptr<const kernel::Trace>
read_certificate(std::string_view text, const std::string& claim,
                 std::span<const logic::Function* const> functions);

std::string certificate_path(const std::string& folder, const std::string& claim);
/// Whole or not at all. False when it could not be written.
bool save_certificate(const std::string& folder, const std::string& claim,
                      const kernel::Trace& trace);

/// The note of a checker that finds no file for a claim.
inline constexpr std::string_view no_certificate =
    "there is no certificate for it: it was not proved, the file is missing, or the source has "
    "changed since";
bool lacks_certificate(const Verdict& verdict);

} // namespace uriel::obligations
