using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Islands.Core.State;

/// <summary>
/// Saves or restores state. One <c>Persist</c> method serves both directions, so they cannot drift apart. Values are stored
/// little-endian, in the order of the calls. A struct that is synced whole must have no padding between its fields.
/// </summary>
internal sealed class StateCodec
{
    private readonly ArrayBufferWriter<byte>? _output;
    private ReadOnlyMemory<byte> _input;

    private StateCodec(ArrayBufferWriter<byte>? output, ReadOnlyMemory<byte> input) => (_output, _input) = (output, input);

    public bool IsRestoring => _output is null;

    public static byte[] Save(Action<StateCodec> persist)
    {
        var output = new ArrayBufferWriter<byte>();
        persist(new StateCodec(output, default));
        return output.WrittenSpan.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are not what <paramref name="persist"/> saves.</exception>
    public static void Restore(ReadOnlyMemory<byte> saved, Action<StateCodec> persist)
    {
        var state = new StateCodec(null, saved);
        persist(state);
        Require(state._input.IsEmpty, "it is longer than expected");
    }

    public void Sync<T>(ref T value)
        where T : unmanaged => Sync(new Span<T>(ref value));

    /// <summary>Values whose number both sides know.</summary>
    public void Sync<T>(Span<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        if (_output is not null)
        {
            _output.Write(bytes);
            return;
        }

        Expect(bytes.Length, 1);
        _input.Span[..bytes.Length].CopyTo(bytes);
        _input = _input[bytes.Length..];
    }

    /// <summary>An array with its length.</summary>
    public void SyncArray<T>(ref T[] values)
        where T : unmanaged
    {
        var count = SyncCount(values.Length, Unsafe.SizeOf<T>());
        if (IsRestoring)
        {
            values = new T[count];
        }

        Sync(values.AsSpan());
    }

    public void SyncList<T>(List<T> values)
        where T : unmanaged
    {
        CollectionsMarshal.SetCount(values, SyncCount(values.Count, Unsafe.SizeOf<T>()));
        Sync(CollectionsMarshal.AsSpan(values));
    }

    public void SyncText(ref string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        SyncArray(ref bytes);
        text = Encoding.UTF8.GetString(bytes);
    }

    /// <summary>A whole number from 0 to <paramref name="most"/>.</summary>
    public void SyncIndex(ref int index, int most)
    {
        Sync(ref index);
        Require(index >= 0 && index <= most, "an index is out of range");
    }

    /// <summary>The number of items that follow, each of at least <paramref name="bytesEach"/> bytes.</summary>
    public int SyncCount(int count, int bytesEach = 1)
    {
        Sync(ref count);
        Expect(count, bytesEach);
        return count;
    }

    /// <summary>A value that is held in a property: <c>Size = state.Synced(Size)</c>.</summary>
    public T Synced<T>(T value)
        where T : unmanaged
    {
        Sync(ref value);
        return value;
    }

    /// <summary>Refuses a count that the remaining bytes cannot hold, before anything is allocated for it.</summary>
    public void Expect(int count, int bytesEach) =>
        Require(!IsRestoring || (count >= 0 && (long)count * bytesEach <= _input.Length), "it ends too soon");

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The saved state is damaged: {fault}.");
        }
    }
}
