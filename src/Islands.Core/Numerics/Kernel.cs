using System.Runtime.CompilerServices;

namespace Islands.Core.Numerics;

/// <summary>How vector code is compiled.</summary>
internal static class Kernel
{
    /// <summary>Optimised from the first call. The runtime's quick first tier runs vector code some fifty times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Never part of its caller. Without AVX-512, a large method ends up with a call for each operation.</summary>
    public const MethodImplOptions Apart = Hot | MethodImplOptions.NoInlining;

    /// <summary>Part of its caller, and optimised even when that caller is not yet.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;
}
