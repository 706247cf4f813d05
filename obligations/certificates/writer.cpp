#include "logic/data/datatype.hpp"
#include "obligations/certificates/certificate.hpp"
#include "obligations/certificates/words.hpp"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <sstream>
#include <unordered_map>

#include <unistd.h>

namespace uriel::obligations {
namespace {

using namespace logic;

template <typename Words, typename Meaning>
std::string_view word_for(const Words& words, Meaning meaning) {
    return std::ranges::find(words, meaning, &Words::value_type::first)->second;
}

/// Each type and each term is written once, before its first use, and is then known by its number.
class Writer {
public:
    explicit Writer(std::ostream& out) : out_(out) {}

    /// Premises come before their conclusion, so that the reader needs only a stack.
    void write(const kernel::Trace& trace) {
        for (const auto& premise : trace.premises) {
            write(*premise);
        }
        for (const kernel::Step& move : trace.moves) {
            write("move", move);
            out_ << '\n';
        }
        write("step", trace.step);
        out_ << ' ' << trace.premises.size() << '\n';
    }

private:
    template <typename Item> void write_list(const std::vector<Item>& items) {
        out_ << ' ' << items.size();
        for (const Item& item : items) {
            out_ << ' ' << item;
        }
    }

    template <typename Items> std::vector<std::size_t> numbers_of(const Items& items) {
        std::vector<std::size_t> numbers;
        for (const auto item : items) {
            numbers.push_back(number_of(item));
        }
        return numbers;
    }

    void write(std::string_view kind, const kernel::Step& step) {
        const std::vector<std::size_t> terms = numbers_of(step.terms);
        out_ << kind << ' ' << word_for(rule_words, step.rule) << ' ' << std::quoted(step.label);
        write_list(step.numbers);
        write_list(terms);
    }

    std::size_t number_of(Type type) {
        if (const auto known = types_.find(type); known != types_.end()) {
            return known->second;
        }
        const std::vector<std::size_t> parts = numbers_of(type.parts());
        out_ << "type " << word_for(type_words, type.kind());
        write_list(parts);
        for (const std::string& label : type.labels()) {
            out_ << ' ' << std::quoted(label);
        }
        if (type.is(TypeKind::Data)) {
            out_ << ' ' << std::quoted(type.datatype().signature);
        }
        out_ << '\n';
        return types_.emplace(type, types_.size()).first->second;
    }

    std::size_t number_of(Term term) {
        if (const auto known = terms_.find(term); known != terms_.end()) {
            return known->second;
        }
        const std::size_t type = number_of(term.type());
        const std::vector<std::size_t> children = numbers_of(term.children());
        std::vector<std::size_t> bound;
        for (std::size_t position = 0; term.is_binder() && position < term.bindings().size();
             ++position) {
            bound.push_back(number_of(term.bindings()[position].type));
        }
        const bool is_named =
            term.is_name() || term.is(Op::Symbol) || term.is(Op::SetOperator) || term.is(Op::Data);
        const std::string text = is_named               ? term.name()
                                 : term.is(Op::Numeral) ? term.number().to_string()
                                 : term.is(Op::Apply)   ? term.function().name
                                                        : "";
        out_ << "term " << static_cast<int>(term.op()) << ' ' << type << ' ' << term.index() << ' '
             << std::quoted(text);
        write_list(children);
        write_list(bound);
        out_ << '\n';
        return terms_.emplace(term, terms_.size()).first->second;
    }

    std::ostream& out_;
    std::unordered_map<Type, std::size_t> types_;
    std::unordered_map<Term, std::size_t> terms_;
};

} // namespace

std::string write_certificate(const std::string& claim, const kernel::Trace& trace) {
    std::ostringstream out;
    out << "uriel-certificate " << certificate_version << "\nclaim " << claim << '\n';
    Writer(out).write(trace);
    out << "end\n";
    return std::move(out).str();
}

std::string certificate_path(const std::string& folder, const std::string& claim) {
    return folder + "/" + claim + ".cert";
}

bool save_certificate(const std::string& folder, const std::string& claim,
                      const kernel::Trace& trace) {
    static std::atomic<std::size_t> drafts = 0;
    const std::string path = certificate_path(folder, claim);
    const std::string draft =
        path + "." + std::to_string(getpid()) + "." + std::to_string(drafts++);
    std::ofstream file(draft, std::ios::binary);
    file << write_certificate(claim, trace);
    file.close();
    std::error_code fault;
    if (file) {
        std::filesystem::rename(draft, path, fault);
    }
    const bool is_saved = file && !fault;
    if (!is_saved) {
        std::filesystem::remove(draft, fault);
    }
    return is_saved;
}

bool lacks_certificate(const Verdict& verdict) {
    return verdict.outcome == Outcome::Unproved && !verdict.notes.empty() &&
           verdict.notes.front() == no_certificate;
}

} // namespace uriel::obligations
