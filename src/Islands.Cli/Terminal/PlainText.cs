namespace Islands.Cli.Terminal;

/// <summary>Users' names and programs' output stay text: a control character in them must not drive the terminal.</summary>
internal static class PlainText
{
    public static string Of(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? '\uFFFD' : c));
}
