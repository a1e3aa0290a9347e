using System.Globalization;
using System.Reflection;
using Xunit.v3;

[assembly: ProcessGuard]

namespace Islands.Tests;

/// <summary>Fails a test that starts a process without <see cref="StartsProcessesAttribute"/>.</summary>
[AttributeUsage(AttributeTargets.Assembly)]
internal sealed class ProcessGuardAttribute : BeforeAfterTestAttribute
{
    private const string Advice = "Put [StartsProcesses] on the test, its class or its assembly.";

    private static long _childFaults;
    private static volatile bool _hasMarkedTestBegun;

    static ProcessGuardAttribute() => _childFaults = ChildFaults();

    /// <summary>Called before starting a process, so that the very test or fixture fails, whatever runs beside it.</summary>
    public static void RequireMark()
    {
        var context = TestContext.Current;
        var traits = context.Test?.Traits ?? context.TestClass?.Traits ?? context.TestAssembly!.Traits;
        Assert.True(StartsProcessesAttribute.IsOn(traits), $"This test starts a process. {Advice}");
        _hasMarkedTestBegun = true;
    }

    public override void Before(MethodInfo methodUnderTest, IXunitTest test)
    {
        if (StartsProcessesAttribute.IsOn(test.Traits))
        {
            _hasMarkedTestBegun = true;
        }
    }

    /// <summary>
    /// Finds any other child, such as an objective's program. The system does not say which test started it, so this check
    /// holds only while no marked test has run. That is why CI runs the unmarked tests by themselves.
    /// </summary>
    public override void After(MethodInfo methodUnderTest, IXunitTest test)
    {
        var faults = ChildFaults();
        if (!_hasMarkedTestBegun && Interlocked.Exchange(ref _childFaults, faults) != faults)
        {
            Assert.Fail($"This test, or one that ran beside it, started a process. {Advice}");
        }
    }

    /// <summary>The page faults of all children that have ended (cminflt in proc(5)). Every child adds some.</summary>
    private static long ChildFaults()
    {
        if (!OperatingSystem.IsLinux())
        {
            return 0;
        }

        var status = File.ReadAllText("/proc/self/stat");
        var fieldsAfterName = status[(status.LastIndexOf(')') + 2)..].Split(' ');
        return long.Parse(fieldsAfterName[8], CultureInfo.InvariantCulture);
    }
}
