#include "obligations/counterexamples/roots.hpp"

#include "logic/algebra/polynomial.hpp"
#include "smt/script/script.hpp"

#include <algorithm>
#include <sstream>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t highest_root_degree = 16;

/// Reads one expression in `x`, whose brackets stand apart from its words.
std::optional<Polynomial> read_polynomial(std::istream& words, const std::string& first) {
    if (first != "(") {
        return first == "x"
                   ? Polynomial({variable("x", Type::real())}, 1)
                   : Number::parse(first).transform([](const Number& n) { return Polynomial(n); });
    }
    std::string operation;
    std::vector<Polynomial> operands;
    words >> operation;
    for (std::string word; words >> word && word != ")";) {
        const std::optional<Polynomial> operand = read_polynomial(words, word);
        if (!operand) {
            return std::nullopt;
        }
        operands.push_back(*operand);
    }
    if (operation == "^" && operands.size() == 2) {
        const std::int64_t exponent =
            operands[1].as_number().and_then(&Number::to_int64).value_or(0);
        operands.assign(std::min(static_cast<std::size_t>(exponent), highest_root_degree + 1),
                        Polynomial(operands[0]));
        operation = "*";
    }
    if (operation == "-" && operands.size() == 1) {
        return operands[0] * Number(-1);
    }
    if (operation == "+") {
        return std::ranges::fold_left_first(operands, std::plus());
    }
    return operation == "*" ? std::ranges::fold_left_first(operands, std::multiplies())
                            : std::nullopt;
}

/// A narrow interval for each point at which the polynomial changes sign, from left to right.
/// Between the turning points, which are those of its derivative, it does so at most once.
std::vector<Root> sign_changes(const Root& whole, const Number& width) {
    std::vector<Number> stops{whole.low};
    if (Root derivative = whole; whole.coefficients.size() > 2) {
        derivative.coefficients.pop_back();
        for (std::int64_t power = std::ssize(derivative.coefficients);
             Number& coefficient : derivative.coefficients) {
            coefficient = coefficient * power--;
        }
        std::ranges::transform(sign_changes(derivative, width), std::back_inserter(stops),
                               &Root::low);
    }
    stops.push_back(whole.high);
    std::vector<Root> found;
    for (std::size_t next = 1; next < stops.size(); ++next) {
        Root root{whole.name, whole.coefficients, stops[next - 1], stops[next]};
        const int sign = root.at(root.low).sign();
        if (sign * root.at(root.high).sign() >= 0) {
            continue;
        }
        while (root.high - root.low > width) {
            const Number middle = (root.low + root.high) / 2;
            (root.at(middle).sign() == sign ? root.low : root.high) = middle;
        }
        found.push_back(std::move(root));
    }
    return found;
}

} // namespace

std::optional<Root> root_in(std::string_view transcript, std::size_t probe, Term name) {
    const std::string opening = "(" + smt::probe_name(probe) + " (root-obj";
    const std::size_t start = transcript.find(opening);
    if (start == std::string_view::npos) {
        return std::nullopt;
    }
    std::stringstream words;
    for (const char next : transcript.substr(start + opening.size())) {
        words << (next == '(' || next == ')' ? std::string{' ', next, ' '} : std::string{next});
    }
    std::string first;
    words >> first;
    const std::optional<Polynomial> polynomial = read_polynomial(words, first);
    std::size_t rank = 0;
    if (!polynomial || !(words >> rank) || polynomial->as_number()) {
        return std::nullopt;
    }
    Root whole{name};
    for (const auto& [monomial, factor] : polynomial->terms()) {
        whole.coefficients.resize(std::max(whole.coefficients.size(), monomial.size() + 1));
        whole.coefficients[monomial.size()] = factor;
        whole.high = whole.high + factor.abs(); // Cauchy's bound, as the coefficients are whole
    }
    std::ranges::reverse(whole.coefficients);
    whole.low = -whole.high;
    if (whole.coefficients.size() > highest_root_degree + 1) {
        return std::nullopt;
    }
    const Number scale = 1'000'000'000;
    std::vector<Root> roots = sign_changes(whole, Number(1) / (scale * scale));
    if (rank == 0 || rank > roots.size()) {
        return std::nullopt;
    }
    Root root = std::move(roots[rank - 1]);
    root.low = (root.low * scale).floor() / scale;
    root.high = (root.high * scale).ceiling() / scale;
    return root;
}

} // namespace uriel::obligations
