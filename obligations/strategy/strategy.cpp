#include "obligations/strategy/strategy.hpp"

#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/refuter.hpp"
#include "obligations/strategy/cases.hpp"
#include "obligations/strategy/conjectures.hpp"
#include "obligations/strategy/extrema.hpp"
#include "obligations/strategy/induction.hpp"
#include "obligations/strategy/points.hpp"

#include <algorithm>
#include <list>
#include <utility>

namespace uriel::obligations {

using namespace logic;

namespace {

/// The lemmas and axioms that a goal is given. A proof should lean on as little as it can.
enum class Help : std::uint8_t { None, Standing, Discovered, Unproved };
constexpr std::size_t kinds_of_help = 4;

/// The attack on one piece.
class Attack {
public:
    Attack(const Problem& problem, Session& session, Piece piece, std::size_t position)
        : problem_(&problem), session_(&session), piece_(std::move(piece)), position_(position) {}

    std::optional<Proof> proof;
    std::optional<Refutation> refutation;
    /// A proof that leans on an unproved lemma, kept while a better one is sought.
    std::optional<Proof> fallback;
    int inductions = 0;
    /// The limit that the piece ran into, if any.
    std::string limit;

    [[nodiscard]] std::size_t position() const { return position_; }
    [[nodiscard]] const Piece& piece() const { return piece_; }
    [[nodiscard]] double seconds() const { return session_->seconds(); }

    /// Does nothing where that kind of help has nothing to add.
    void prove(Help help, const Approach& method) {
        const bool is_settled = proof || !limit.empty() || (fallback && help == Help::Unproved);
        Goal* const goal = is_settled ? nullptr : goal_with(help);
        if (goal != nullptr && (proof = method(*goal))) {
            const std::vector<std::size_t> given = statements_for(help);
            for (std::size_t& statement : proof->statements) {
                statement = given.at(statement);
            }
            if (help == Help::Unproved) {
                fallback = std::exchange(proof, std::nullopt);
            }
        }
    }

    void rounds(Help help, int last) {
        prove(help, [&](Goal& goal) { return goal.by_rounds(last); });
    }

    void portfolio(Help help, double effort) {
        constexpr double most_effort = 1e6;
        prove(help, [&](Goal& goal) {
            return goal.by_portfolio(
                static_cast<std::uint32_t>(std::clamp(effort, 1.0, most_effort)));
        });
    }

    void split(Help help, int last_round) {
        prove(help, [&](Goal& goal) { return prove_by_cases(goal, last_round, 3); });
    }

    void compare_extrema(Help help, int last_round, std::uint32_t effort) {
        const auto method = [&](Goal& part) {
            const std::optional<Proof> found = part.by_rounds(last_round);
            return found || effort == 0 ? found : part.by_portfolio(effort);
        };
        prove(help, [&](Goal& goal) { return prove_by_extrema(goal, method); });
    }

    void compare_points(Help help, int last_round) {
        prove(help, [&](Goal& goal) { return prove_by_points(goal, last_round); });
    }

    void induct(Help help, int last_round) {
        prove(help, [&](Goal& goal) { return prove_by_induction(goal, last_round, inductions); });
    }

    Refuter& refuter() {
        if (!refuter_) {
            Claim claim{piece_.hypotheses, piece_.goal};
            for (const Problem::Statement& statement : problem_->statements) {
                if (statement.is_axiom) {
                    claim.axioms.push_back(statement.formula);
                }
            }
            refuter_.emplace(Background{session_, &problem_->definitions}, std::move(claim));
        }
        return *refuter_;
    }

    /// The most help that is on offer without a search for more.
    [[nodiscard]] Help usual() const {
        return statements_for(Help::Standing).empty() ? Help::None : Help::Standing;
    }

    [[nodiscard]] int most_rounds() const {
        int most = 0;
        for (const std::optional<Goal>& goal : goals_) {
            most = std::max(most, goal ? goal->rounds() : 0);
        }
        return most;
    }

    void emit_as_open() {
        if (goals_[0] && limit.empty()) {
            goals_[0]->emit_as_open();
        }
    }

private:
    [[nodiscard]] std::vector<std::size_t> statements_for(Help help) const {
        std::vector<std::size_t> positions;
        for (std::size_t position = 0; position < problem_->statements.size(); ++position) {
            if (help == Help::Unproved ||
                (help != Help::None && problem_->statements[position].stands)) {
                positions.push_back(position);
            }
        }
        return positions;
    }

    const Terms& discovered() {
        if (!discovered_) {
            discovered_.emplace();
            for (const Function* function : problem_->functions) {
                if (problem_->definitions.contains(function)) {
                    const Terms more = discover_lemmas(
                        *function, {session_, &problem_->definitions}, problem_->context);
                    discovered_->insert(discovered_->end(), more.begin(), more.end());
                }
            }
        }
        return *discovered_;
    }

    Goal* goal_with(Help help) {
        std::optional<Goal>& goal = goals_.at(static_cast<std::size_t>(help));
        if (goal) {
            return &*goal;
        }
        Background background{session_, &problem_->definitions};
        for (const std::size_t position : statements_for(help)) {
            background.statements.push_back(problem_->statements[position].formula);
        }
        if ((help == Help::Standing && background.statements.empty()) ||
            (help == Help::Discovered && discovered().empty()) ||
            (help == Help::Unproved &&
             background.statements.size() == statements_for(Help::Standing).size())) {
            return nullptr;
        }
        Terms hypotheses = piece_.hypotheses;
        if (help == Help::Discovered) {
            hypotheses.insert(hypotheses.end(), discovered().begin(), discovered().end());
        }
        if (problem_->induction) {
            const Terms variables(piece_.opened.begin(),
                                  piece_.opened.begin() + std::ssize(problem_->formula.bindings()));
            const OpenedBinder claim = open(problem_->formula, variables);
            hypotheses.push_back(induction_hypothesis(variables,
                                                      instantiate(*problem_->induction, variables),
                                                      implies(claim.range, claim.body)));
        }
        goal.emplace(std::move(background), hypotheses, piece_.goal);
        goal->sequent().add_witnesses(piece_.opened);
        return &*goal;
    }

    const Problem* problem_;
    Session* session_;
    Piece piece_;
    std::size_t position_;
    std::array<std::optional<Goal>, kinds_of_help> goals_;
    std::optional<Terms> discovered_;
    std::optional<Refuter> refuter_;
};

using Stage = void (*)(Attack&);

constexpr std::array<Stage, 3> glance{
    [](Attack& attack) { attack.refutation = attack.refuter().by_search(20'000); },
    [](Attack& attack) { attack.rounds(attack.usual(), 2); },
    [](Attack& attack) { attack.portfolio(attack.usual(), 5); },
};

constexpr std::array<Stage, 20> full{
    [](Attack& attack) {
        attack.compare_points(Help::None, 1);
        attack.rounds(Help::None, 1);
    },
    [](Attack& attack) { attack.rounds(Help::Standing, 1); },
    [](Attack& attack) { attack.refutation = attack.refuter().by_search(30'000); },
    [](Attack& attack) { attack.rounds(Help::Unproved, 1); },
    [](Attack& attack) {
        attack.compare_extrema(attack.usual(), 2, 0);
        attack.compare_points(attack.usual(), 4);
    },
    [](Attack& attack) {
        attack.rounds(attack.usual(), 2);
        if (calls_for_lemmas(attack.piece().goal)) {
            attack.rounds(Help::Discovered, 1);
        }
        attack.rounds(attack.usual(), 3);
    },
    [](Attack& attack) { attack.refutation = attack.refuter().by_search(300'000); },
    [](Attack& attack) {
        if (calls_for_lemmas(attack.piece().goal)) {
            attack.rounds(Help::Discovered, 3);
        }
    },
    [](Attack& attack) { attack.refutation = attack.refuter().by_confirming(); },
    [](Attack& attack) { attack.refutation = attack.refuter().by_model(30); },
    [](Attack& attack) { attack.refutation = attack.refuter().by_unrolling(3, 60); },
    [](Attack& attack) { attack.split(attack.usual(), 3); },
    [](Attack& attack) { attack.induct(attack.usual(), 2); },
    [](Attack& attack) { attack.portfolio(attack.usual(), 60); },
    [](Attack& attack) { attack.compare_extrema(attack.usual(), 3, 30); },
    [](Attack& attack) {
        attack.compare_points(attack.usual(), 5);
        attack.rounds(Help::Discovered, 3);
        attack.rounds(attack.usual(), 5);
        attack.rounds(Help::None, 3);
        attack.rounds(Help::Unproved, 3);
    },
    [](Attack& attack) { attack.refutation = attack.refuter().by_unrolling(6, 300); },
    [](Attack& attack) {
        attack.split(attack.usual(), 5);
        attack.induct(attack.usual(), 4);
        attack.induct(Help::Discovered, 3);
        attack.portfolio(Help::Unproved, 60);
    },
    [](Attack& attack) { attack.refutation = attack.refuter().by_search(3'000'000); },
    [](Attack& attack) {
        attack.portfolio(attack.usual(), attack.fallback ? 1 : attack.seconds() * 60);
    },
};

std::span<const Stage> stages_for(Depth depth) {
    if (depth == Depth::Glance) {
        return glance;
    }
    return std::span(full).first(depth == Depth::First ? 1 : full.size());
}

/// Most pieces of an invariant stand among its hypotheses, once `x0` is `x`.
bool is_assumed(const Piece& piece) {
    return std::find(piece.hypotheses.begin(), piece.hypotheses.end(), piece.goal) !=
           piece.hypotheses.end();
}

Finding refuted(const Problem& problem, const Attack& attack) {
    const Counterexample& found = attack.refutation->counterexample;
    Finding finding{
        .outcome = Outcome::Refuted, .by = attack.refutation->by, .piece = attack.position()};
    for (const Terms* names : {&problem.names, &attack.piece().opened}) {
        for (const Term name : *names) {
            if (const auto value = found.values.find(name); value != found.values.end()) {
                finding.values.push_back({name.name(), value->second.to_string()});
            }
        }
    }
    if (found.unspecified) {
        finding.unspecified = {found.unspecified->first,
                               static_cast<int>(found.unspecified->second.op())};
    }
    return finding;
}

} // namespace

Finding solve(const Problem& problem, Session& session, Depth depth) {
    std::list<Attack> open;
    std::size_t position = 0;
    for (Piece& piece : problem.pieces()) {
        if (!is_assumed(piece)) {
            open.emplace_back(problem, session, std::move(piece), position);
        }
        ++position;
    }
    Proof whole{"simplifier"};
    for (const Stage stage : stages_for(depth)) {
        for (auto attack = open.begin(); attack != open.end() && !session.is_over();) {
            try {
                stage(*attack);
            } catch (const LimitExceeded& exceeded) {
                attack->limit = exceeded.what();
            }
            if (attack->refutation) {
                attack->emit_as_open();
                return refuted(problem, *attack);
            }
            if (attack->proof) {
                whole.add(*attack->proof);
            }
            attack = attack->proof ? open.erase(attack) : std::next(attack);
        }
    }
    open.remove_if([&](const Attack& attack) {
        if (attack.fallback) {
            whole.add(*attack.fallback);
        }
        return attack.fallback.has_value();
    });
    if (open.empty()) {
        return {.outcome = Outcome::Proved, .by = whole.by, .statements = whole.statements};
    }
    Attack& first = open.front();
    if (depth == Depth::Full) {
        first.emit_as_open();
    }
    return {.piece = first.position(),
            .rounds = first.most_rounds(),
            .inductions = first.inductions,
            .seconds_allowed = session.seconds(),
            .out_of_time = session.was_late(),
            .limit = first.limit,
            .had_fault = session.had_fault()};
}

} // namespace uriel::obligations
