// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SHARED_LIBRARY_H
#define AOI_SHARED_LIBRARY_H

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>

namespace aoi
{
/// A shared library's file, in which symbols can be made private before it is loaded.
class SharedLibrary
{
  public:
    struct Definition
    {
        size_t entry; ///< its place in the file
        bool isData;
        bool isInline; ///< C++ lets every file that uses it define it
    };

    /// Throws an InputError if the file is damaged.
    explicit SharedLibrary(const std::filesystem::path& path);

    /// By mangled name.
    const std::map<std::string, Definition>& GetDefinitions() const
    {
        return m_definitions;
    }

    /// What it takes from other files.
    const std::set<std::string>& GetImports() const
    {
        return m_imports;
    }

    /// The source file that defines a symbol, and the line; empty without debugging information.
    std::pair<std::filesystem::path, std::string> Locate(const std::string& symbol);

    /// The compiler flag, if any, that keeps its inline variables from other files. It needs
    /// debugging information.
    const char* FindHidingFlag() const;

    /// Have the library use its own definitions of these symbols, and show them to no other file.
    /// Then load it, and return why that failed, or nothing.
    std::optional<std::string> Load(const std::set<std::string>& privateSymbols) const;

  private:
    template <typename Record>
    Record Read(size_t place) const;

    std::filesystem::path m_path;
    std::string m_bytes;
    std::map<std::string, Definition> m_definitions;
    std::set<std::string> m_imports;
    std::optional<std::map<std::string, std::string>> m_lines;
};
} // namespace aoi

#endif // AOI_SHARED_LIBRARY_H
