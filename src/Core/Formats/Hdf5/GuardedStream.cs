using System.Runtime.CompilerServices;
using IcePipeline.Common;

namespace IcePipeline.Formats.Hdf5;

/// <summary>
/// The structures of a damaged HDF5 file can point in a circle. A parser that follows them must keep reading,
/// so this is where it is stopped, before it hangs or overflows the stack.
/// </summary>
internal sealed class GuardedStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    private long bytesLeftToRead = (64L << 20) + 32L * bytes.Length;

    public static UnusableInputException ClaimsTooMuch() => InputFile.Damaged("one of its HDF5 structures claims more bytes than the file has");

    // MemoryStream sends a subclass's span reads here too.
    public override int Read(byte[] buffer, int offset, int count)
    {
        Charge(count <= Length ? count : throw ClaimsTooMuch());
        return count > 0 && Position >= Length ? throw new EndOfStreamException() : base.Read(buffer, offset, count);
    }

    public override int ReadByte()
    {
        Charge(1);
        return Position >= Length ? throw new EndOfStreamException() : base.ReadByte();
    }

    private void Charge(int count)
    {
        bytesLeftToRead -= count + 16L;
        if (bytesLeftToRead < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw InputFile.Damaged("its HDF5 structures lead in a circle");
        }
    }
}
