public static class Library
{
    public static object Create()
    {
        return new { m_s = "abc", m_l = 2L };
    }
}
