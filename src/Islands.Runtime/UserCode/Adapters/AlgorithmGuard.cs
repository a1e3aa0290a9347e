using Islands.Core.State;

namespace Islands.Runtime.UserCode.Adapters;

/// <summary>Calls into the user's algorithm, so that a fault of it ends the run under its name.</summary>
internal sealed class AlgorithmGuard(string name)
{
    public RunFailedException Fault(string what) => new($"The algorithm '{name}' {what}");

    public RunFailedException Threw(Exception fault) => new($"The algorithm '{name}' threw {Answers.ReasonOf(fault)}", fault);

    public T Call<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception fault)
        {
            throw Threw(fault);
        }
    }

    public void Call(Action call) => Call(() =>
    {
        call();
        return true;
    });

    /// <summary>
    /// The user's state is one block with its length, so that the tool can read a checkpoint without the user's code.
    /// </summary>
    public void Persist(StateCodec state, Action<BinaryWriter> save, Action<BinaryReader> restore)
    {
        byte[] bytes = [];
        if (!state.IsRestoring)
        {
            using var written = new MemoryStream();
            using var writer = new BinaryWriter(written);
            Call(() => save(writer));
            bytes = written.ToArray();
        }

        state.SyncArray(ref bytes);
        if (state.IsRestoring)
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            Call(() => restore(reader));
            if (reader.BaseStream.CanRead && reader.BaseStream.Position < bytes.Length)
            {
                throw Fault($"saved {bytes.Length} bytes, but restored only {reader.BaseStream.Position}.");
            }
        }
    }
}
