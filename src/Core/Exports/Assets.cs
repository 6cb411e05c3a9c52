namespace IcePipeline.Exports;

/// <summary>The files of the Assets folder, which are built into the program.</summary>
internal static class Assets
{
    public static byte[] Read(string name)
    {
        using var stream = typeof(Assets).Assembly.GetManifestResourceStream($"IcePipeline.Exports.Assets.{name}")
            ?? throw new InvalidOperationException($"The program was built without {name}.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
