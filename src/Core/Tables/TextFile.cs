using System.Text;
using System.Text.Unicode;

namespace IcePipeline.Tables;

/// <summary>Text as people save it: UTF-8, UTF-16 or Latin-1, with a byte-order mark or without.</summary>
internal static class TextFile
{
    public static StreamReader Open(byte[] bytes) => new(new MemoryStream(bytes), bytes switch
    {
        [not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
    }, detectEncodingFromByteOrderMarks: true);

    public static string Read(byte[] bytes)
    {
        using var reader = Open(bytes);
        return reader.ReadToEnd();
    }
}
