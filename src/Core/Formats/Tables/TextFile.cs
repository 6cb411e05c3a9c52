namespace IcePipeline.Formats.Tables;

internal static class TextFile
{
    /// <summary>UTF-8, unless a byte-order mark says otherwise.</summary>
    public static string Read(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes));
        return reader.ReadToEnd();
    }
}
