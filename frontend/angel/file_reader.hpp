#pragma once

#include "engine/modules/shared_item.hpp"
#include "frontend/angel/items.hpp"
#include "frontend/source/embedded.hpp"

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace uriel::frontend::angel {

/// What places and names point to.
struct Storage {
    std::vector<SourcePtr> sources;
    std::vector<std::shared_ptr<const engine::syntax::TacticDefinition>> tactics;
};

/// What a file gives to one that imports it.
struct Exports {
    /// Each adds one item's names, hypotheses or facts to an environment.
    std::vector<std::function<void(Environment&)>> additions;
    std::vector<engine::Task> tasks; ///< of its lemmas and functions
    std::vector<const Exports*> imports;
    std::string path;
    bool assumes = false; ///< it has an axiom or a `where`
    bool in_error = false;
    bool complete = false;
    /// Warnings about the text of declarations, by the name declared. Those under the empty name
    /// are about hypotheses, and so concern every item below.
    std::map<std::string, std::set<std::string>> warnings;
    /// That subset types have members, by the names that rest on it; the empty name is as above.
    std::map<std::string, std::vector<obligations::FactPtr>> subsets;
    std::vector<const Exports*> qualified_imports; ///< those with `as`
    engine::syntax::Names names;                   ///< as they stand at the end of the file
    /// Terms and types that are spelt alike are one. So what a file declares is spelt with this
    /// before it: `lib.` if it was first read for `import ... as lib`.
    std::string prefix;
};

/// What the files of one module share.
struct Reading {
    const LoadOptions& options;
    Module& module;
    std::shared_ptr<Storage> storage;
    std::map<std::string, Exports> files; ///< by canonical path
    std::vector<std::string> importing;   ///< the files being read, outermost first
    std::size_t faults = 0;               ///< also those that were not reported again
    std::set<std::string> prefixes;       ///< that have been given to files
    /// When there are any, only these files' axioms and `where` clauses are assumed.
    std::set<std::string> believed;
    /// The solutions that stand below an assumption which is not their exercise's: where each
    /// begins, and the files that it may believe. `read_module` reads them again.
    std::vector<std::pair<std::uint32_t, std::set<std::string>>> doubted;
};

enum class FileRole : std::uint8_t { Main, Imported, Library };

/// Reads the items of one file.
class FileReader final : public ItemContext {
public:
    FileReader(Reading& reading, SourcePtr source, FileRole role, Environment start);

    /// Gives the environment at the end of the file.
    Environment read();

    Parser& parser() override { return parser_; }
    [[nodiscard]] const SourcePtr& source() const override { return source_; }
    [[nodiscard]] const Environment& environment() const override { return environment_; }
    [[nodiscard]] std::shared_ptr<const void> storage() const override { return reading_.storage; }
    Node item_name() override;
    void add_task(engine::Task task) override { tasks_.push_back(std::move(task)); }
    void set_value(std::any value) override { item_.value = std::move(value); }
    void report(const engine::syntax::Error& error) override;
    bool checked(const std::function<void()>& check) override;
    [[nodiscard]] std::vector<engine::VacuityCheck> vacuity() const override;
    [[nodiscard]] bool at_item() const override;
    [[nodiscard]] engine::Search search() const override;

    /// The items that declare something for those below them.
    struct Declarer {
        std::string_view keyword;
        void (FileReader::*read)();
        bool has_end = false;
    };
    static const std::vector<Declarer>& declarers();

private:
    void read_item();
    void skip_item(std::size_t start, bool has_end);
    [[nodiscard]] bool item_is_whole(bool has_end) const;
    void warn_of_misreadings(std::span<const Token> item, std::size_t first_error);
    void add(std::function<void(Environment&)> addition);
    void declare(engine::syntax::Space space, const Node& name, engine::syntax::Symbol symbol);

    void read_import();
    const Exports& exports_of(const std::string& path, const Token& named, const Node& alias);
    SourcePtr source_of(const std::string& path, const Token& named);
    void take_in(const Exports& imported, bool with_names);
    void take_names_under(const std::string& qualifier, const Exports& imported);
    void mark_types(const engine::syntax::Names& unseen);
    void inherit_from(const Exports& imported, const std::optional<std::string>& qualifier);
    void read_type();
    void define_type(const Node& name);
    void define_datatype(const Node& name, Environment inner,
                         engine::syntax::TypeDefinition& definition);
    void define_subset(const Node& name, const Environment& inner,
                       engine::syntax::TypeDefinition& definition);
    std::vector<obligations::FactPtr> subsets_under(std::span<const Token> item);
    void read_constants();
    void read_let();
    void read_function();
    void read_mutual();
    struct FunctionText {
        Node name;
        Node type_parameters;
        Node parameters;
        Node result;
        Node body;
        Node measure;
    };
    void read_function_text(FunctionText& written);
    logic::Function& function_heading(const FunctionText& written);
    void define_functions(std::span<const FunctionText> group);
    void add_claim(std::string kind, const std::string& name, int line,
                   std::vector<engine::Owed> owed,
                   std::shared_ptr<const engine::WrittenProof> proof = nullptr);
    void read_lemma();
    void define_axiom(const Node& name);
    void define_lemma(const Node& name);
    void add_fact(obligations::Fact fact, Place place);
    void read_tactic();
    void read_tactic_clauses();
    // `start` is the position of the item's keyword, and `faults` how many there were before it.
    void read_procedure();
    void define_procedure(const Node& name, std::size_t start, std::size_t faults);
    void read_exercise();
    void read_solution();
    [[nodiscard]] bool is_believed() const;
    void read_module();
    void define_module(const Node& name, std::size_t start, std::size_t faults);
    engine::SharedItemPtr shared_item(obligations::FactKind kind, std::size_t start,
                                      std::size_t faults, engine::SharedItem::Build build);

    Reading& reading_;
    SourcePtr source_;
    FileRole role_;
    Parser parser_;
    Environment environment_;
    Exports& exports_;
    std::set<const Exports*> taken_in_;
    std::map<std::pair<std::string, std::string>, int> item_lines_; // by kind and name
    bool assumes_ = false;
    NamedItem item_;
    std::vector<engine::Task> tasks_;   // of the item being read
    std::vector<std::string> declared_; // by that item; the empty name for a hypothesis
    std::set<const Exports*> named_;    // those of `taken_in_` whose names are here as they are
    bool declares_soundly_ = false;     // that item's faults, if any, spoil only what rests on it
};

/// `ItemContext::local_declaration`, which also gives what it did to the environment.
bool read_local(ItemContext& context, Environment& local,
                std::vector<engine::VacuityCheck>& vacuity,
                std::vector<std::function<void(Environment&)>>& additions);

/// The files of `library/std/`, under names such as `std/sorting.angel`.
std::vector<EmbeddedFile> standard_files();

/// In the space of items, it says that a declared type of this name is known but cannot be named.
std::string mark_of_type(const std::string& name);

/// The same for every way of naming one file.
std::string canonical_path(const std::string& path);

} // namespace uriel::frontend::angel
