#include "engine/lucid/run/executable.hpp"

#include "engine/lucid/run/scenarios.hpp"
#include "engine/lucid/run/watch.hpp"
#include "engine/syntax/names.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <iterator>
#include <ostream>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::lucid {
namespace {

using obligations::NamedValue;

constexpr std::uint64_t fuel_for_a_run = 100'000'000;
constexpr std::uint64_t fuel_for_a_test = 200'000;
constexpr std::size_t times_shown = 10;
constexpr std::size_t most_times_shown = 1'000'000;
constexpr Time times_tested = 32;

using Row = std::vector<std::string>;

void write_table(const std::vector<Row>& rows, std::ostream& out) {
    std::vector<std::size_t> widths(rows[0].size());
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            widths[column] = std::max(widths[column], row[column].size());
        }
    }
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < row.size(); ++column) {
            out << fmt::format("{}{:>{}}", column == 0 ? "" : "  ", row[column], widths[column]);
        }
        out << '\n';
    }
}

/// Reads the arguments of a run.
class Arguments {
public:
    Arguments(const Program& program, const std::vector<NamedValue>& given) : program_(program) {
        for (const NamedValue& argument : given) {
            read(argument);
        }
        std::vector<Id> roots = program.assumptions_above(program.assertions.size());
        roots.insert(roots.end(), program.variables.begin(), program.variables.end());
        require(program.cone(roots));
        check_constants();
    }

    Scenario scenario;

private:
    void read(const NamedValue& argument) {
        std::vector<std::string> known;
        for (const Id input : program_.inputs) {
            known.push_back(program_[input].name);
            if (known.back() == argument.name) {
                const logic::Type type = program_[input].type;
                const std::optional<History> history = parse_history(argument.value, type);
                scenario.inputs[input] =
                    history ? *history : reject<History>(argument, type, " or a list of them");
                return;
            }
        }
        for (const logic::Declaration& constant : program_.surroundings.constants) {
            known.push_back(constant.name.name());
            if (known.back() == argument.name) {
                const logic::Type type = constant.name.type();
                const auto value = semantics::parse_value(argument.value, type);
                scenario.constants[constant.name] =
                    value ? *value : reject<logic::Value>(argument, type, "");
                return;
            }
        }
        throw CannotRun(program_.find(argument.name)
                            ? fmt::format("`{}` has an equation, so it is no input", argument.name)
                            : syntax::unknown("input", argument.name, known));
    }

    template <class Result>
    static Result reject(const NamedValue& argument, logic::Type type, std::string_view or_else) {
        throw CannotRun(fmt::format("`{}` takes a value of type {}{}, not `{}`", argument.name,
                                    type.to_string(), or_else, argument.value));
    }

    void require(const std::vector<Id>& cone) const {
        std::vector<std::string> missing;
        for (const logic::Declaration& constant : program_.constants_of(cone)) {
            if (!scenario.constants.contains(constant.name)) {
                missing.push_back(constant.name.name() + "=...");
            }
        }
        for (const Id input : program_.inputs) {
            if (!scenario.inputs.contains(input) && std::ranges::count(cone, input) > 0) {
                missing.push_back(program_[input].name + "=...");
            }
        }
        if (!missing.empty()) {
            throw CannotRun(fmt::format("`{}` needs {}", program_.name, fmt::join(missing, " ")));
        }
    }

    void check_constants() const {
        for (const logic::Term formula : program_.surroundings.context) {
            const std::optional<logic::Value> holds =
                semantics::value_of(formula, scenario.constants);
            if (holds && !holds->truth()) {
                throw CannotRun(fmt::format("the constants do not meet `{}`", to_string(formula)));
            }
        }
    }

    const Program& program_;
};

class Runner {
public:
    Runner(const Program& program, const RunRequest& request, obligations::Prover& prover)
        : program_(program), request_(request), arguments_(program, request.arguments),
          fuel_(request.fuel.value_or(fuel_for_a_run)),
          evaluator_(program, arguments_.scenario, fuel_, oracle_of(program, prover)) {}

    std::vector<Fault> run(std::ostream& out) {
        if (request_.times > most_times_shown) {
            throw CannotRun(fmt::format("a table has at most {} times", most_times_shown));
        }
        check_assumptions();
        const std::optional<Id> output = program_.find("output");
        const bool wants_table = request_.all || request_.trace || request_.times;
        if (output && program_[*output].traits.quiescent && !wants_table) {
            out << "output = " << value_at(*output, 0, true) << '\n';
        } else {
            tabulate(output, out);
        }
        return std::move(faults_);
    }

private:
    void check_assumptions() {
        for (const Assertion& assertion : program_.assertions) {
            const Id statement = assertion.statement;
            const Time last = assertion.kind == AssertionKind::Assume
                                  ? settling_time(program_, arguments_.scenario, statement)
                                  : -1;
            for (Time time = 0; time <= last; ++time) {
                evaluator_.refuel(fuel_for_a_test);
                if (evaluator_.at(statement, time).is_surely_not_true()) {
                    faults_.push_back({assertion.line, fmt::format("at time {} the inputs do not "
                                                                   "meet `{}`",
                                                                   time, assertion.text)});
                    break;
                }
            }
        }
    }

    [[nodiscard]] std::vector<Id> columns() const {
        std::vector<Id> shown;
        for (const auto& entry : arguments_.scenario.inputs) {
            shown.push_back(entry.first);
        }
        std::ranges::copy_if(program_.variables, std::back_inserter(shown), [&](Id id) {
            return program_[id].depth == 0 || program_[id].name == "output";
        });
        return shown;
    }

    void tabulate(std::optional<Id> output, std::ostream& out) {
        std::size_t times = times_shown;
        for (const auto& entry : arguments_.scenario.inputs) {
            times = std::max(times, entry.second.values.size());
        }
        const std::vector<Id> shown = columns();
        std::vector<Row> rows{{"time"}};
        for (const Id id : shown) {
            rows[0].push_back(program_[id].name);
        }
        for (std::size_t time = 0; time < request_.times.value_or(times); ++time) {
            rows.push_back({std::to_string(time)});
            for (const Id id : shown) {
                rows.back().push_back(value_at(id, static_cast<Time>(time), id == output));
            }
        }
        write_table(rows, out);
    }

    /// A stream may be undefined by design, as a remainder is once its loop has ended. That is a
    /// fault only in the output, or when a definition is circular.
    std::string value_at(Id id, Time time, bool is_output) {
        std::vector<Time> times(static_cast<std::size_t>(program_[id].depth));
        times.push_back(time);
        evaluator_.refuel(starved_ ? fuel_ / 1000 : fuel_);
        const Sample sample = evaluator_.at(id, times);
        starved_ = starved_ || sample.status == Status::Pending;
        const Stream& cause = program_[sample.cause];
        const bool is_fault = is_output || sample.status != Status::Undefined ||
                              (cause.traits.ill_founded && cause.form != Form::Strict);
        if (!sample.known() && is_fault && blamed_.insert(sample.cause).second) {
            const std::string when =
                program_[id].traits.quiescent ? "" : fmt::format(" at time {}", time);
            faults_.push_back({cause.place.line, fmt::format("`{}` {}{}: {}", program_[id].name,
                                                             sample.status == Status::Undefined
                                                                 ? "is undefined"
                                                                 : "has no known value",
                                                             when, explain(program_, sample))});
        }
        return to_string(sample);
    }

    const Program& program_;
    const RunRequest& request_;
    Arguments arguments_;
    std::uint64_t fuel_;
    Evaluator evaluator_;
    std::vector<Fault> faults_;
    std::set<Id> blamed_;
    bool starved_ = false; // once a value has used up its fuel, the others get little
};

class Tester {
public:
    Tester(const Program& program, const TestRequest& request, obligations::Prover& prover)
        : program_(program), request_(request), prover_(prover),
          oracle_(oracle_of(program, prover)) {}

    TestResult test() {
        for (const HistoryShape shape : {HistoryShape{8, false}, HistoryShape{2, true}}) {
            if (result_.ran == 0) {
                test(shape);
            }
        }
        if (program_.assumptions_above(program_.assertions.size()).size() ==
            program_.assertions.size()) {
            result_.notes.emplace_back("the program has no invariant, `eventually` or claim");
        }
        return std::move(result_);
    }

private:
    void test(HistoryShape shape) {
        Scenarios scenarios(program_, program_.assumptions_above(program_.assertions.size()),
                            prover_, shape, request_.seed);
        while (result_.ran < request_.count && !result_.failure) {
            const std::optional<Scenario> scenario = scenarios.next();
            if (!scenario) {
                break;
            }
            ++result_.ran;
            result_.undecided += watch_all(scenarios, *scenario) ? 0 : 1;
        }
        result_.from_solver = std::min(scenarios.from_solver(), result_.ran);
    }

    [[nodiscard]] Evaluator evaluator_of(const Scenario& scenario) const {
        return {program_, scenario, request_.fuel.value_or(fuel_for_a_test), oracle_};
    }

    /// Whether the scenario was seen to pass or to fail.
    bool watch_all(Scenarios& scenarios, const Scenario& scenario) {
        bool decided = true;
        for (const Assertion& assertion : program_.assertions) {
            for (const Condition& condition : assertion.owes) {
                const auto observe = [&](const Scenario& tried) {
                    Evaluator evaluator = evaluator_of(tried);
                    Observation seen = watch(program_, condition, evaluator, horizon(condition));
                    if (seen.failure) {
                        report(assertion, condition, tried, *seen.failure);
                    }
                    return seen;
                };
                const Observation seen = observe(scenario);
                if (seen.failure) {
                    scenarios.shrink(
                        [&](const Scenario& tried) { return observe(tried).failure.has_value(); });
                    return true;
                }
                decided = decided && !seen.undecided;
            }
        }
        return decided;
    }

    [[nodiscard]] Time horizon(const Condition& condition) const {
        return program_[condition.formula].depth == 0 ? times_tested : times_tested / 4;
    }

    void report(const Assertion& assertion, const Condition& condition, const Scenario& scenario,
                const Failure& failure) {
        Evaluator evaluator = evaluator_of(scenario);
        const bool says_more = assertion.kind == AssertionKind::Eventually;
        result_.failure = {assertion.line,
                           fmt::format("`{}` fails: {}",
                                       says_more ? condition.text : assertion.text,
                                       account_of(program_, condition, evaluator, failure))};
        std::vector<Id> roots = program_.variables;
        roots.insert(roots.end(), program_.inputs.begin(), program_.inputs.end());
        roots.push_back(condition.formula);
        result_.input = describe(program_, scenario, roots);
    }

    const Program& program_;
    const TestRequest& request_;
    obligations::Prover& prover_;
    Evaluator::Oracle oracle_;
    TestResult result_;
};

class LucidExecutable : public Executable {
public:
    LucidExecutable(std::shared_ptr<const Program> program, obligations::Prover& prover)
        : program_(std::move(program)), prover_(prover) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        return Runner(*program_, request, prover_).run(out);
    }

    TestResult test(const TestRequest& request) override {
        return Tester(*program_, request, prover_).test();
    }

private:
    std::shared_ptr<const Program> program_;
    obligations::Prover& prover_;
};

} // namespace

std::unique_ptr<Executable> executable_of(std::shared_ptr<const Program> program,
                                          obligations::Prover& prover) {
    return std::make_unique<LucidExecutable>(std::move(program), prover);
}

} // namespace uriel::engine::lucid
