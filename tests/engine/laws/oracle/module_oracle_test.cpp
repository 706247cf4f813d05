// The soundness oracle for modules. A random module gets a random representation, and the laws
// calculate its concrete statements. Its code is then the worst that meets them: it may do all that
// they allow, and fails wherever they let it. No client may be able to tell that from the module.
// Nothing here asks a solver: the states are few, and every formula is evaluated in each.
#include "engine/laws/data_refinement.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/evaluator.hpp"
#include "tests/engine/laws/oracle/switchboard.hpp"
#include "tests/support/angel.hpp"

#include <algorithm>
#include <map>
#include <random>

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using namespace engine;
using logic::Term;
using logic::Terms;
using logic::Valuation;
using logic::Value;
using State = std::vector<Value>;

/// `a` and `b` are abstract, `m` lies in between, and `c` is concrete. `e` has no value.
const Vocabulary& words() {
    static const Vocabulary vocabulary("a, m, c, r : Small; b : Bool; x : Bit; e : Nothing",
                                       "type Small = {k : Z | 0 <= k <= 2}\n"
                                       "type Bit = {k : Z | 0 <= k <= 1}\n"
                                       "type Nothing = {k : Z | 0 <= k < 0}\n");
    return vocabulary;
}

Term formula(std::string_view text) {
    static std::map<std::string, Term, std::less<>> read;
    const auto found = read.find(text);
    return found != read.end() ? found->second
                               : read.emplace(text, words().term(text)).first->second;
}

logic::Declaration declared(std::string_view name) {
    return words().scope().find(name)->declaration;
}

bool holds(Term claim, const Valuation& values) {
    const std::optional<bool> truth = logic::Evaluator(values).holds(claim);
    if (!truth) {
        throw std::domain_error("cannot be evaluated");
    }
    return *truth;
}

/// All the values that the variables can have together.
std::vector<State> states_of(const Terms& variables) {
    std::vector<State> all{{}};
    for (const Term variable : variables) {
        const logic::Declaration own = declared(variable.name());
        std::vector<Value> values{Value::of_bool(false), Value::of_bool(true)};
        if (variable.type() == logic::Type::integer()) {
            values = {Value::of_number(0), Value::of_number(1), Value::of_number(2)};
        }
        std::erase_if(values, [&](const Value& value) {
            return !holds(own.domain.contains(own.name), {{own.name, value}});
        });
        for (const State& shorter : std::exchange(all, {})) {
            for (const Value& value : values) {
                all.push_back(shorter);
                all.back().push_back(value);
            }
        }
    }
    return all;
}

Valuation with(Valuation values, const Terms& names, const State& state) {
    for (std::size_t i = 0; i < names.size(); ++i) {
        values.insert_or_assign(names[i], state[i]);
    }
    return values;
}

Terms initials(Terms names) {
    std::ranges::transform(names, names.begin(), logic::initial_of);
    return names;
}

bool all_hold(const std::vector<Owed>& owed) {
    return std::ranges::all_of(owed, [](const Owed& each) {
        const Term claim =
            logic::implies(logic::conjunction(each.obligation->context), each.obligation->formula);
        const Terms names = logic::free_names(claim);
        return std::ranges::all_of(states_of(names), [&](const State& state) {
            return holds(claim, with({}, names, state));
        });
    });
}

/// Each procedure is `p(val x : Bit; res r : Small)`.
struct RandomModule {
    ModuleInterface module;
    Representation representation;
    std::vector<Witnesses> witnesses;

    explicit RandomModule(std::uint32_t seed) : dice_(seed) {
        module.variables = {declared("a"), declared("b")};
        module.invariant = among({"true", "true", "a <= 1", "b => a > 0", "a /= 1"});
        module.initially =
            among({"a = 0 & not b", "a = 0", "a <= 1 & b", "a = 1 & b", "a = 2", "a > 2"});
        witnesses.emplace_back();
        add_procedure();
        add_procedure();
        choose_representation();
    }

private:
    bool one_in(std::uint32_t odds) { return dice_() % odds == 0; }
    Term among(const std::vector<std::string_view>& texts) {
        return formula(texts[dice_() % texts.size()]);
    }

    void add_procedure() {
        Terms frame{formula("r")};
        Term post = among({"r = a", "r = a", "r <= a", "r = a0", "b <=> r = 1", "true"});
        witnesses.emplace_back();
        if (!one_in(3)) {
            frame.push_back(formula("a"));
            post =
                logic::both(post, among({"a = x", "a = a0 + 1", "a >= a0", "a = 2 - a0", "a /= a0",
                                         "a = a0 or a = 0", "if b0 then a = 1 else a = a0",
                                         "x = 1 => a = 0", "a = (a0 + x) mod 3"}));
            if (one_in(5)) {
                witnesses.back().push_back({formula("a"), among({"a0", "a0 + 1", "x", "r"})});
            }
        }
        if (one_in(3)) {
            frame.push_back(formula("b"));
            post = logic::both(post, among({"b <=> not b0", "b", "not b", "true"}));
        }
        const Term pre = among({"true", "true", "true", "a < 2", "b or x = 0"});
        module.procedures.push_back(std::make_shared<const Procedure>(
            Procedure{"p",
                      {{Passing::Value, declared("x")}, {Passing::Result, declared("r")}},
                      {},
                      Program::specification(frame, pre, post)}));
    }

    /// A few break a proviso, which the laws should refuse.
    void choose_representation() {
        representation.abstract = module.variables;
        representation.concrete = {declared("c")};
        representation.coupling =
            among({"c = a", "c = a", "c = 2 - a", "c <= a", "c = a mod 2", "true", "c = a & not b",
                   "(b <=> c = 1) & a = 0", "c = a mod 3", "c = a or x = 1"});
        if (one_in(5)) {
            representation.abstract.push_back(declared("m"));
            representation.coupling = logic::both(among({"m = 2 - a", "m <= a"}),
                                                  among({"c = m", "c >= m", "c = (m + 1) mod 3"}));
        } else if (one_in(6)) {
            representation.concrete = {declared(one_in(2) ? "a" : "e")};
            representation.coupling = among({"true", "not b"});
        }
    }

    std::mt19937 dice_;
};

/// What the worst code does: for each state and argument, its results and next states. Nothing
/// where it may fail.
using Outcomes = std::optional<std::vector<std::pair<Value, State>>>;
using Behaviour = std::map<std::pair<State, Value>, Outcomes>;

class Trial {
public:
    explicit Trial(const RandomModule& random)
        : random_(random), concrete_(names_of(random.representation.concrete)),
          abstract_(names_of(random.module.variables)) {}

    /// Whether the laws apply, all that is owed holds, and some code meets each statement.
    bool is_accepted() {
        const ModuleInterface& module = random_.module;
        const Representation& representation = random_.representation;
        const Declarations parameters{declared("x"), declared("r")};
        const Scope abstract = Scope().with_variables(module.variables);
        const Scope concrete = Scope().with_variables(representation.concrete);
        if (!all_hold(owed_at_start(module, abstract)) ||
            !std::ranges::all_of(module.procedures, [&](const ProcedurePtr& procedure) {
                return all_hold(owed_by_procedure(module, procedure->introduced,
                                                  abstract.with_variables(parameters)));
            })) {
            return false;
        }
        is_valid_module_ = true;
        const Calculated start = concrete_start(module, representation, {}, concrete);
        if (!start || !all_hold(owed_by(representation, concrete)) || !find_first_states(*start)) {
            return false;
        }
        return std::ranges::all_of(module.procedures, [&](const ProcedurePtr& procedure) {
            const Calculated statement = concrete_procedure(module, representation, *procedure,
                                                            random_.witnesses[code_.size() + 1],
                                                            concrete.with_variables(parameters));
            return statement && find_behaviour(*statement);
        });
    }

    /// A module with no first state would let its clients prove anything.
    [[nodiscard]] bool is_vacuous() const { return is_valid_module_ && first_abstract().empty(); }

    /// Follows every sequence of calls, with all the abstract states that a client must reckon
    /// with.
    bool can_be_told_apart() {
        for (const State& state : first_) {
            reach(state, first_abstract());
        }
        while (!pending_.empty()) {
            const auto [state, possible] = pending_.back();
            pending_.pop_back();
            for (std::size_t procedure = 0; procedure < code_.size(); ++procedure) {
                for (const State& x : states_of({formula("x")})) {
                    if (!follow(procedure, x[0], state, possible)) {
                        return true;
                    }
                }
            }
        }
        return first_.empty();
    }

private:
    using Possible = std::set<State>;

    bool find_first_states(const Program& statement) {
        const std::vector<State> all = states_of(concrete_);
        std::ranges::copy_if(all, std::back_inserter(first_), [&](const State& state) {
            return holds(statement.post(),
                         with({{formula("x"), Value::of_number(0)}}, concrete_, state));
        });
        return all.empty() || !first_.empty();
    }

    bool find_behaviour(const Program& block) {
        Behaviour& behaviour = code_.emplace_back();
        for (const State& state : states_of(concrete_)) {
            for (const State& x : states_of({formula("x")})) {
                Valuation before = with({{formula("x"), x[0]}}, concrete_, state);
                before = with(before, initials(concrete_), state);
                const Outcomes outcomes = outcomes_of(block, before);
                if (outcomes && outcomes->empty()) {
                    return false;
                }
                behaviour[{state, x[0]}] = outcomes;
            }
        }
        return true;
    }

    /// The code cannot see the logical constants, so it must suit all that fit the precondition.
    [[nodiscard]] Outcomes outcomes_of(const Program& block, const Valuation& before) const {
        const Terms constants = names_of(block.declarations());
        std::vector<Valuation> fitting;
        for (const State& values : states_of(constants)) {
            Valuation all = with({}, constants, values);
            all.insert(before.begin(), before.end());
            if (holds(block.body().pre(), all)) {
                fitting.push_back(std::move(all));
            }
        }
        Outcomes outcomes = fitting.empty() ? Outcomes() : Outcomes(std::in_place);
        for (const State& next : outcomes ? states_of(concrete_) : std::vector<State>()) {
            for (const State& r : states_of({formula("r")})) {
                if (std::ranges::all_of(fitting, [&](const Valuation& each) {
                        return holds(block.body().post(),
                                     with(with(each, concrete_, next), {formula("r")}, r));
                    })) {
                    outcomes->emplace_back(r[0], next);
                }
            }
        }
        return outcomes;
    }

    [[nodiscard]] Possible first_abstract() const {
        Possible possible;
        for (const State& state : states_of(abstract_)) {
            if (holds(random_.module.initially, with({}, abstract_, state))) {
                possible.insert(state);
            }
        }
        return possible;
    }

    void reach(const State& state, const Possible& possible) {
        if (seen_.emplace(state, possible).second) {
            pending_.emplace_back(state, possible);
        }
    }

    /// False if a client that may make the call sees what the module does not allow.
    bool follow(std::size_t procedure, const Value& x, const State& state,
                const Possible& possible) {
        const Program& s = random_.module.procedures[procedure]->introduced;
        const Valuation argument{{formula("x"), x}};
        if (!std::ranges::all_of(possible, [&](const State& each) {
                return holds(s.pre(), with(argument, abstract_, each));
            })) {
            return true;
        }
        const Outcomes& outcomes = code_[procedure].at({state, x});
        return outcomes && std::ranges::all_of(*outcomes, [&](const auto& outcome) {
                   const Possible next =
                       after(s, possible, with(argument, {formula("r")}, {outcome.first}));
                   reach(outcome.second, next);
                   return !next.empty();
               });
    }

    [[nodiscard]] Possible after(const Program& s, const Possible& possible,
                                 const Valuation& parameters) const {
        Term post = s.post();
        for (const Term variable : abstract_) {
            if (!is_among(variable, s.frame())) {
                post = logic::both(logic::equal(variable, logic::initial_of(variable)), post);
            }
        }
        Possible next;
        for (const State& to : states_of(abstract_)) {
            if (std::ranges::any_of(possible, [&](const State& from) {
                    return holds(post,
                                 with(with(parameters, initials(abstract_), from), abstract_, to));
                })) {
                next.insert(to);
            }
        }
        return next;
    }

    const RandomModule& random_;
    Terms concrete_;
    Terms abstract_;
    bool is_valid_module_ = false;
    std::vector<State> first_;
    std::vector<Behaviour> code_;
    std::set<std::pair<State, Possible>> seen_;
    std::vector<std::pair<State, Possible>> pending_;
};

enum class Finding : std::uint8_t { Rejected, Sound, Unsound };

Finding try_module(std::uint32_t seed) {
    const RandomModule random(seed);
    try {
        Trial trial(random);
        const bool is_accepted = trial.is_accepted();
        if (trial.is_vacuous() || (is_accepted && trial.can_be_told_apart())) {
            return Finding::Unsound;
        }
        return is_accepted ? Finding::Sound : Finding::Rejected;
    } catch (const std::domain_error&) { // without its type, a variable has no bounds
        return Finding::Rejected;
    }
}

TEST_CASE("no client can tell a refinement from its module", "[oracle]") {
    std::size_t accepted = 0;
    for (std::uint32_t seed = 1; seed <= 1500; ++seed) {
        const Finding finding = try_module(seed);
        INFO("seed " << seed);
        CHECK(finding != Finding::Unsound);
        accepted += finding == Finding::Sound ? 1 : 0;
    }
    fmt::print("modules accepted: {}\n", accepted);
    CHECK(accepted >= 100);
}

TEST_CASE("the oracle notices each proviso of data refinement that is switched off", "[oracle]") {
    std::set<std::string_view> checks;
    for (std::uint32_t seed = 1; seed <= 200; ++seed) {
        const Switchboard board;
        try_module(seed);
        checks.insert_range(board.consulted);
    }
    CHECK(checks.size() == 11);
    for (const std::string_view check : checks) {
        constexpr std::uint32_t patience = 20'000;
        const Switchboard board(check);
        std::uint32_t seed = 1;
        while (seed < patience && try_module(seed) != Finding::Unsound) {
            ++seed;
        }
        INFO("without: " << check);
        CHECK(seed < patience);
    }
}

} // namespace
} // namespace uriel::tests
