namespace IcePipeline.Common;

/// <summary>The files that are built into the program: the shipped models, and what is in Exports/Assets.</summary>
internal static class Assets
{
    public static IEnumerable<string> Names => typeof(Assets).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    public static byte[] Read(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The program was built without {name}.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
