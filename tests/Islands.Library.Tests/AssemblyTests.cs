using System.Net;
using System.Net.Sockets;
using static Islands.Library.Tests.Calls;

namespace Islands.Library.Tests;

public sealed class AssemblyTests : IDisposable
{
    private const string Model = "Islands.Library.Tests.dll";

    private readonly TempFolder _folder = new();

    public AssemblyTests()
    {
        _folder.Write("job/shift.txt", "2");
        _folder.Write("build/notes.txt", "Not a library.");
        foreach (var file in Directory.EnumerateFiles(AppContext.BaseDirectory, "*.dll"))
        {
            File.CreateSymbolicLink(_folder[$"build/{Path.GetFileName(file)}"], file);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    [StartsProcesses]
    public async Task A_class_travels_to_a_node_with_its_libraries_and_data()
    {
        var job = Job("ShiftedSphere");
        var here = await Optimizer.RunJobAsync(job, null, null, Token);
        var address = FreeAddress();
        (await ToolProcess.Run(_folder.Root, "certs", "certs")).Succeeded();
        using var node = ToolProcess.Start(
            _folder.Root, ["node", "--listen", address, "--seeds", address, "--data", "node", "--certs", "certs"]);
        (await ToolProcess.Run(_folder.Root, "run", job, "--out", "run", "--set", "stop.evaluations=10")).Succeeded();
        string[] cluster = ["--cluster", address, "--certs", "certs", "--json"];
        await node.Until(() => node.Error.Contains(" is up", StringComparison.Ordinal), "the node has joined");
        await Wait.Until(
            async () => (await ToolProcess.Run(_folder.Root, ["status", .. cluster])).ExitCode == 0, "the node is up");

        var there = (await ToolProcess.Run(_folder.Root, ["run", job, .. cluster])).Json;
        Directory.Delete(_folder["build"], recursive: true);
        Directory.Delete(_folder["job"], recursive: true);
        var withoutTheFiles = (await ToolProcess.Run(_folder.Root, ["resume", "run", "--evaluations", "1000", .. cluster])).Json;

        Assert.Equal(2, here.Best.X[0], 0.01);
        Assert.Equal((here.Digest, address), ((string?)there["digest"], (string?)there["islands"]![0]!["node"]));
        Assert.Equal((1000, 0), ((int)withoutTheFiles["evaluations"]!, (int)withoutTheFiles["failed_evaluations"]!));
    }

    [Fact]
    public async Task Native_code_for_this_system_is_found_beside_the_assembly()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The native library is Linux's.");
        var native = $"runtimes/{System.Runtime.InteropServices.RuntimeInformation.RuntimeIdentifier}/native";
        _folder.Write("build/runtimes/linux-other/native/libmodel.so", "Another system's.");
        var model = _folder.Write($"build/{native}/libmodel.so", "");
        File.Copy(Path.Combine(AppContext.BaseDirectory, native, "libe_sqlite3.so"), model, overwrite: true);

        Assert.Equal(3, (await Optimizer.RunJobAsync(Job("NativeModel"), null, null, Token)).Best.Value);
    }

    [Fact]
    public async Task A_loaded_assembly_is_collected_after_its_run()
    {
        await Optimizer.RunJobAsync(Job("ShiftedSphere"), null, null, Token);

        await Wait.Until(
            () =>
            {
                GC.Collect();
                GC.WaitForPendingFinalizers();
                return AppDomain.CurrentDomain.GetAssemblies()
                    .Count(loaded => loaded.FullName == GetType().Assembly.FullName) == 1;
            },
            "the copy of this assembly is unloaded");
    }

    [Theory]
    [InlineData("ShiftedSphere", "nowhere.dll", "job.yaml:2: The assembly '../build/nowhere.dll' was not found")]
    [InlineData("ShiftedSphere", "notes.txt", "is not a .NET assembly")]
    [InlineData("ShiftedSphere", "xunit.v3.assert.dll", "has no public class that implements Islands.IObjective")]
    [InlineData("Islands.Library.Tests.ShiftedSpere", Model, "Did you mean 'Islands.Library.Tests.ShiftedSphere'?")]
    [InlineData("", Model, "'type' must say which class")]
    [InlineData("NeedsArguments", Model, "job.yaml:3: Islands.Library.Tests.NeedsArguments needs a public constructor")]
    public async Task A_wrong_assembly_or_type_is_refused_on_its_line(string type, string assembly, string expected)
    {
        var refusal =
            await Assert.ThrowsAsync<ArgumentException>(() => Optimizer.RunJobAsync(Job(type, assembly), null, null, Token));

        Assert.Contains(expected, refusal.Message);
    }

    [Fact]
    [StartsProcesses]
    public async Task A_missing_library_is_named_before_anything_runs()
    {
        File.Delete(_folder["build/xunit.v3.assert.dll"]);

        var tool = await ToolProcess.Run(_folder.Root, "run", Job("ShiftedSphere"));

        Assert.Equal(2, tool.ExitCode);
        Assert.Contains("needs 'xunit.v3.assert.dll'", tool.Error);
    }

    private static string FreeAddress()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return probe.LocalEndpoint.ToString()!;
    }

    private string Job(string type, string assembly = Model) => _folder.Write("job/job.yaml", $$"""
        problem:
          assembly: ../build/{{assembly}}
          type: {{type}}
          files: [shift.txt]
          dimension: 2
          bounds: [-5, 5]
        stop: { evaluations: 600 }
        seed: 1
        """);
}
