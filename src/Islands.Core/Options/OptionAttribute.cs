namespace Islands.Core.Options;

/// <summary>
/// Marks a property of an options record as a job key, named by the property in snake_case. An enum's members are its choices,
/// in kebab-case. The job reader, <c>islands list</c> and the schema all come from these marks and the property's default.
/// A null default depends on other settings, and the description then says how.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OptionAttribute(string description) : Attribute
{
    public string Description => description;

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>An exclusive lower limit.</summary>
    public double Above { get; init; } = double.NegativeInfinity;

    /// <summary>The values that a text option may take.</summary>
    public string[]? Choices { get; init; }
}

/// <summary>A setting that moves from one value to another over the run. In a job it is one number, or [from, to].</summary>
internal readonly record struct Schedule(double From, double To)
{
    public double At(double progress) => From + (progress * (To - From));
}

/// <summary>A setting that cannot work, with the job key to blame.</summary>
internal sealed record OptionFault(string Key, string Message);
