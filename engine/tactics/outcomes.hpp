#pragma once

#include "engine/laws/refinement.hpp"
#include "engine/syntax/names.hpp"
#include "engine/tactics/record.hpp"
#include "obligations/prover.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace uriel::engine::syntax {
class Holes;
}

namespace uriel::engine::tactics {

/// About a million applications of a law to a small program.
inline constexpr std::uint64_t default_fuel = 40'000'000;
inline constexpr std::size_t max_call_depth = 50'000;

struct Setting {
    /// What the tactic's free names mean, beside those of the scope. It outlives the outcomes.
    const syntax::Names* names = nullptr;
    obligations::Prover* prover = nullptr; ///< only `proved` needs it
    int line = 0;                          ///< given to the constructs that laws make
    std::uint64_t fuel = default_fuel;
    bool trace = false;
    syntax::Holes* holes = nullptr; ///< without it, `?` is an error and `auto` fails
};

/// What stands between the bars of each structural combinator.
std::vector<std::string_view> combinator_names();

/// How a list of outcomes ends. All but `Complete` are the thesis's partial list.
enum class Ending : std::uint8_t { Complete, Aborted, Runaway };

/// The lazy list that a tactic makes of a program. Each outcome is computed when it is asked for.
class Outcomes {
public:
    /// The tree outlives the outcomes.
    Outcomes(const syntax::Node& tactic, const Scope& scope, const Program& program,
             Setting setting);
    Outcomes(const Outcomes&) = delete;
    Outcomes& operator=(const Outcomes&) = delete;
    ~Outcomes();

    std::optional<Refinement> next();
    /// Once `next` has given nothing.
    [[nodiscard]] Ending ending() const;
    [[nodiscard]] const Record& record() const;

private:
    class Machine;
    std::unique_ptr<Machine> machine_;
};

} // namespace uriel::engine::tactics
