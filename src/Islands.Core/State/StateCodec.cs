using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Islands.Core.State;

/// <summary>
/// Saves or restores state. One <c>Persist</c> method serves both directions, so they cannot drift apart. Values are stored
/// little-endian, in the order of the calls. A struct that is synced whole must have no padding between its fields.
/// </summary>
/// <remarks>
/// State that must outlive a release is a <see cref="Part"/>. To add a field, raise the part's version, and sync the field only
/// <c>if (state.Version >= 2)</c>.
/// </remarks>
internal sealed class StateCodec
{
    /// <summary>In a header, marks contents of format 1: version 1 of every part, with no further headers.</summary>
    private const int Format1 = 0;

    private readonly ArrayBufferWriter<byte>? _output;
    private ReadOnlyMemory<byte> _input;
    private bool _hasHeaders = true;

    private StateCodec(ArrayBufferWriter<byte>? output, ReadOnlyMemory<byte> input) => (_output, _input) = (output, input);

    public bool IsRestoring => _output is null;

    /// <summary>Whether anything is left to restore.</summary>
    public bool HasMore => !_input.IsEmpty;

    /// <summary>The version of the innermost part.</summary>
    public int Version { get; private set; } = 1;

    /// <summary>Gives the bytes of a part of format 1, which had no headers, the header that says so.</summary>
    public static byte[] FromFormat1(byte[] part) => Save(state =>
    {
        state.Synced(Format1);
        state.SyncArray(ref part);
    });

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

    /// <summary>State with its own version and length. Every earlier version must be readable.</summary>
    /// <exception cref="InvalidDataException">The saved part is of a later version.</exception>
    public void Part(int version, Action<StateCodec> persist) => TryPart(version, oldest: 1, persist);

    /// <summary>
    /// A part that is skipped, with false, if it was saved before version <paramref name="oldest"/>. Format 1 has no lengths,
    /// so there the rest of the enclosing part is skipped with it.
    /// </summary>
    public bool TryPart(int version, int oldest, Action<StateCodec> persist)
    {
        var outer = Version;
        try
        {
            if (_output is null)
            {
                return _hasHeaders ? ReadPart(version, oldest, persist) : ReadContents(1, oldest, persist);
            }

            WritePart(_output, version, persist);
            return true;
        }
        finally
        {
            Version = outer;
        }
    }

    /// <summary>Takes all that is left to restore.</summary>
    public byte[] ReadRest()
    {
        var rest = _input.ToArray();
        _input = default;
        return rest;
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

    private void WritePart(ArrayBufferWriter<byte> output, int version, Action<StateCodec> persist)
    {
        Version = Synced(version);
        var lengthAt = output.WrittenCount;
        Synced(0);
        persist(this);

        // Filling the length in afterwards spares a copy of a part that may take hundreds of megabytes.
        var length = output.WrittenCount - lengthAt - sizeof(int);
        MemoryMarshal.Write(MemoryMarshal.AsMemory(output.WrittenMemory).Span[lengthAt..], in length);
    }

    private bool ReadPart(int newest, int oldest, Action<StateCodec> persist)
    {
        var version = Synced(0);
        Require(version >= 0, "a part has no version");
        if (version > newest)
        {
            throw new InvalidDataException("This was saved by a later release of Islands. Use that release or a newer one.");
        }

        var length = SyncCount(0);
        var part = new StateCodec(null, _input[..length]) { _hasHeaders = version != Format1 };
        _input = _input[length..];
        var isRead = part.ReadContents(Math.Max(1, version), oldest, persist);
        Require(part._input.IsEmpty, "a part is longer than expected");
        return isRead;
    }

    private bool ReadContents(int version, int oldest, Action<StateCodec> persist)
    {
        if (version < oldest)
        {
            _input = default;
            return false;
        }

        Version = version;
        persist(this);
        return true;
    }

    private static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException($"The saved state is damaged: {fault}.");
        }
    }
}
