using Islands.Core.Contracts;
using Islands.Core.Objectives;
using Islands.Runtime.Jobs.Documents;

namespace Islands.Runtime.Jobs;

/// <summary>Reads <c>stop</c>, once for any number of problems.</summary>
internal sealed class StopReader
{
    private readonly Section _section;

    /// <param name="node">The value of <c>stop</c>, or null if it is left out.</param>
    /// <param name="faults">Gets the faults, now and from <see cref="For"/>.</param>
    public StopReader(DocumentNode? node, Faults faults)
    {
        _section = Section.Of(node, "'stop'", faults);
        Options = _section.Bind(new StopOptions());
        _section.RefuseUnknown("'stop'");
    }

    public StopOptions Options { get; }

    /// <summary>A fit with no rules of its own stops when it has converged.</summary>
    public static StopOptions Complete(StopOptions options, Problem problem) =>
        problem is { Residuals: > 0, Objectives: 1 }
            && options == new StopOptions() ? options with { Converged = true } : options;

    /// <summary>The rules, after reporting those that cannot apply to this problem.</summary>
    public StopOptions For(Problem problem)
    {
        foreach (var key in (string[])(Options.Converged ? ["target", "error", "converged"] : ["target", "error"]))
        {
            if (problem.Objectives > 1 && _section.Take(key) is not null)
            {
                _section.Faults.Add(
                    _section.OriginOf(key), $"'{key}' needs a single objective, and the problem has {problem.Objectives}.");
            }
        }

        if (problem is { Objectives: 1, Optimum: null } && Options.Error is not null)
        {
            _section.Faults.Add(
                _section.OriginOf("error"), "'error' is measured from the problem's 'optimum'. Give one, or use 'target'.");
        }

        return _section.Take("converged") is null ? Complete(Options, problem) : Options;
    }
}
