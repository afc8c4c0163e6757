// SPDX-License-Identifier: GPL-2.0-only

#include "load/shared-library.h"

#include "files/process.h"
#include "files/result-folder.h"
#include "load/compiler.h"
#include "text/error.h"
#include "text/text.h"

#include <cstring>
#include <dlfcn.h>
#include <link.h>
#include <unistd.h>

namespace aoi
{
namespace fs = std::filesystem;

template <typename Record>
Record
SharedLibrary::Read(size_t place) const
{
    if (place > m_bytes.size() || m_bytes.size() - place < sizeof(Record))
    {
        throw InputError("--load: {} is damaged, or built for another kind of machine",
                         m_path.string());
    }
    Record record;
    std::memcpy(&record, &m_bytes[place], sizeof record);
    return record;
}

SharedLibrary::SharedLibrary(const fs::path& path)
    : m_path(path),
      m_bytes(ReadWholeFile(path))
{
    const auto header = Read<ElfW(Ehdr)>(0);
    const auto getSection = [&](size_t number) {
        return Read<ElfW(Shdr)>(header.e_shoff + number * sizeof(ElfW(Shdr)));
    };
    for (size_t number = 0; number < header.e_shnum; ++number)
    {
        const auto section = getSection(number);
        for (size_t offset = 0; section.sh_type == SHT_DYNSYM && offset < section.sh_size;
             offset += sizeof(ElfW(Sym)))
        {
            const auto symbol = Read<ElfW(Sym)>(section.sh_offset + offset);
            const char* name =
                &m_bytes[std::min<size_t>(getSection(section.sh_link).sh_offset + symbol.st_name,
                                          m_bytes.size())];
            if (symbol.st_shndx == SHN_UNDEF)
            {
                m_imports.emplace(name);
            }
            else if (ELF64_ST_BIND(symbol.st_info) != STB_LOCAL)
            {
                m_definitions[name] = {section.sh_offset + offset,
                                       ELF64_ST_TYPE(symbol.st_info) != STT_FUNC,
                                       ELF64_ST_BIND(symbol.st_info) != STB_GLOBAL};
            }
        }
    }
}

std::pair<fs::path, std::string>
SharedLibrary::Locate(const std::string& symbol)
{
    if (!m_lines)
    {
        m_lines.emplace();
        // Each row is: address, kind, name, a tab, FILE:LINE.
        for (const std::string& row :
             Split(RunProgram({"nm", "--extern-only", "--defined-only", "--line-numbers", m_path},
                              false)
                       .output,
                   '\n'))
        {
            if (const size_t tab = row.find('\t'); tab != std::string::npos)
            {
                (*m_lines)[Split(row.substr(0, tab), ' ').back()] = row.substr(tab + 1);
            }
        }
    }
    // What the compiler adds has no line: a static's guard goes with that static, and a class's
    // name with its destructor.
    std::string owner = StartsWith(symbol, "_ZGV") ? "_Z" + symbol.substr(4) : symbol;
    if (StartsWith(symbol, "_ZTS"))
    {
        owner = "_ZN" +
                (symbol[4] == 'N' ? symbol.substr(5, symbol.size() - 6) : symbol.substr(4)) +
                "D0Ev";
    }
    const std::string& line = (*m_lines)[owner];
    std::error_code ignored;
    return {fs::weakly_canonical(line.substr(0, line.rfind(':')), ignored),
            line.substr(line.rfind(':') + 1)};
}

const char*
SharedLibrary::FindHidingFlag() const
{
    const auto has = [this](const char* text) { return m_bytes.find(text) != std::string::npos; };
    // Clang's link-time optimiser does no harm, and GCC's signs its work.
    return has(" -fvisibility=hidden")     ? "-fvisibility=hidden"
           : has(" -fvisibility=internal") ? "-fvisibility=internal"
           : has("GNU GIMPLE")             ? "-flto"
                                           : nullptr;
}

std::optional<std::string>
SharedLibrary::Load(const std::set<std::string>& privateSymbols) const
{
    if (dlopen(m_path.c_str(), RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) != nullptr)
    {
        return std::nullopt; // another library is linked to it
    }
    std::string bytes = m_bytes;
    for (const std::string& symbol : privateSymbols)
    {
        char& info = bytes[m_definitions.at(symbol).entry + offsetof(ElfW(Sym), st_info)];
        info = static_cast<char>(ELF64_ST_INFO(STB_LOCAL, ELF64_ST_TYPE(info)));
    }
    // A library that looks for others beside itself must be loaded from there.
    const fs::path folder = bytes.find("$ORIGIN") != std::string::npos &&
                                    access(m_path.parent_path().c_str(), W_OK) == 0
                                ? m_path.parent_path()
                                : OpenCache("");
    std::string copy = folder / (m_path.filename().string() + "-XXXXXX");
    close(mkstemp(copy.data()));
    const bool isWritten = !(std::ofstream(copy, std::ios::binary) << bytes << std::flush).fail();
    const bool isOpen = isWritten && dlopen(copy.c_str(), RTLD_NOW | RTLD_GLOBAL) != nullptr;
    unlink(copy.c_str());
    if (isOpen)
    {
        return std::nullopt;
    }
    const std::string fault =
        isWritten ? dlerror() : "cannot write a copy of it to " + folder.string();
    return StartsWith(fault, copy) ? fault.substr(copy.size() + 2) : fault;
}
} // namespace aoi
