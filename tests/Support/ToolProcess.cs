using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace Islands.Tests;

/// <summary>The real <c>islands</c> program in a process of its own. Disposing it ends that process.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    private ToolProcess(ProcessStartInfo start, string input)
    {
        ProcessGuardAttribute.RequireMark();
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        _process.StandardInput.Write(input);
        _process.StandardInput.Close();
    }

    /// <summary>The built tool, or the one that ISLANDS_TOOL names.</summary>
    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("ISLANDS_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "islands");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public int ExitCode => _process.ExitCode;

    public string Output => Read(_output);

    public string Error => Read(_error);

    /// <summary>The output of a command that succeeded, as JSON.</summary>
    public JsonNode Json => JsonNode.Parse(Succeeded().Output)!;

    /// <summary>Starts the tool in a folder, which also stands in for the user's configuration folder.</summary>
    public static ToolProcess Start(
        string folder,
        string[] arguments,
        string input = "",
        Dictionary<string, string>? environment = null,
        string[]? launcher = null)
    {
        // A shell that starts the tests in the background leaves SIGINT ignored, and the tool would inherit that.
        string[] interruptible = OperatingSystem.IsLinux() ? ["env", "--default-signal=INT"] : [];
        string[] words = [.. interruptible, .. launcher ?? [], Executable, .. arguments];
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_CONFIG_HOME"] = Path.Combine(folder, ".config") },
        };
        foreach (var (name, value) in environment ?? [])
        {
            start.Environment[name] = value;
        }

        return new ToolProcess(start, input);
    }

    public static Task<ToolProcess> Run(string folder, params string[] arguments) => Start(folder, arguments).Exit();

    public async Task<ToolProcess> Exit()
    {
        try
        {
            await _process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(Wait.Limit);
        }
        catch (TimeoutException)
        {
            Dispose();
            Assert.Fail($"The tool did not end. Its error output:\n{Error}");
        }

        return this;
    }

    /// <summary>Waits for a condition that must come about while the process still runs.</summary>
    public Task Until(Func<bool> condition, string what) => Wait.Until(
        () =>
        {
            Assert.False(HasExited, $"The tool ended before {what}:\n{Error}");
            return condition();
        },
        what);

    public void ClearError()
    {
        lock (_error)
        {
            _error.Clear();
        }
    }

    public ToolProcess Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit status {ExitCode}:\n{Error}\n{Output}");
        return this;
    }

    /// <summary>Sends a signal by name, such as INT or STOP.</summary>
    public void Signal(string name) => Signal(Id, name);

    public static void Signal(int process, string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {process.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    /// <summary>As <c>kill -9</c>.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit(Wait.Limit);
    }

    public void Dispose() => Kill();

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line).Append(line is null ? "" : "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
