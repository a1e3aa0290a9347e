using System.Text.RegularExpressions;

namespace Islands.Problems.Programs;

/// <summary>Tells a program that is broken whatever its point from one that fails at some points.</summary>
internal static partial class StartUpFaults
{
    public const int Tries = 3;

    private const int NotExecutable = 126;
    private const int NotFound = 127;

    /// <summary>Whether a program's ending shows that it, or a part of it, could not be loaded.</summary>
    public static bool Show(int status, string errorOutput) =>
        status is NotExecutable or NotFound || (status != 0 && LoaderMessage().IsMatch(errorOutput));

    // Python, Node, Ruby, shells, Perl, R, Julia, Java and the dynamic linker.
    [GeneratedRegex(
        @"^(ModuleNotFound|Import|Syntax|Indentation|Tab|Name)Error\b|: can't open file '|: No module named |Cannot find module"
        + @"|cannot load such file|: (line )?\d+: [Ss]yntax error|: 0: (cannot|Can't) open |Can't locate \S+ in @INC"
        + @"|aborted due to compilation errors|there is no package called|Package \S+ not found in current path"
        + "|Could not find or load main class|error while loading shared libraries",
        RegexOptions.Multiline)]
    private static partial Regex LoaderMessage();
}
