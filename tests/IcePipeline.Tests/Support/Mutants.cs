using System.Text;

namespace IcePipeline.Tests.Support;

/// <summary>Seeded damage to a good file.</summary>
internal static class Mutants
{
    private const int Trials = 200;
    private const long MaxAllocatedBytes = 200_000_000;

    private static readonly int[] Words = [0, -1, int.MaxValue, int.MinValue, ushort.MaxValue, 20_000, 1 << 24, 1 << 28];
    private static readonly string[] Tokens = ["", "\"", ",", ";", "\t", " ", "\n", "\r", "#", "-", ".", ":", "/", "0", "9999", "e308", "e-320", "NaN", "\0", "\uFEFF", "\uFFFE", "é", "{", "[", "\\ud800"];

    /// <summary>What reading the mutants threw. It fails on a hang, on a reading that takes 200 MB, and if no mutant is refused.</summary>
    public static Task<List<Exception>> FailuresAsync(byte[] original, Func<byte[], Random, byte[]> mutate, Action<byte[]> read) => Task.Run(() =>
    {
        read(original);
        var failures = Enumerable.Range(0, Trials).Select(seed =>
        {
            var random = new Random(seed);
            var bytes = Enumerable.Range(0, random.Next(1, 5)).Aggregate(original, (sofar, _) => mutate(sofar, random));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var failure = Record.Exception(() => read(bytes));
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < MaxAllocatedBytes || WasOnlyReserved(failure), $"Seed {seed} took too much memory.");
            return failure;
        }).OfType<Exception>().ToList();
        Assert.NotEmpty(failures);
        return failures;
    }).WaitAsync(Wait.Limit);

    /// <summary>PureHDF reserves the array for an overlong structure before it is refused. No page of it is touched, so it takes no memory.</summary>
    public static bool WasOnlyReserved(Exception? failure) => failure?.Message.Contains("HDF5 structures claims more bytes", StringComparison.Ordinal) == true;

    /// <summary>Changes a byte, or sets a word to a value that lengths and offsets go wrong at.</summary>
    public static byte[] OfBinary(byte[] original, Random random)
    {
        var (bytes, at) = (original.ToArray(), random.Next(original.Length - 4));
        byte[] patch = random.Next(2) == 0 ? [(byte)random.Next(256)] : BitConverter.GetBytes(Words[random.Next(Words.Length)]);
        patch.CopyTo(bytes, at - at % patch.Length);
        return bytes;
    }

    /// <summary>Puts something that parsers care about in place of up to three bytes.</summary>
    public static byte[] OfText(byte[] original, Random random)
    {
        var at = random.Next(original.Length - 3);
        return [.. original[..at], .. Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]), .. original[(at + random.Next(4))..]];
    }
}
