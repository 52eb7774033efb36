"""The site under uploads that overlap."""

from concurrent.futures import ThreadPoolExecutor
from urllib.request import Request, urlopen


def test_each_upload_gets_its_own_answer(site):
    def converted(size):
        rows = "Посадка\n" + f"Ø{size} А3\n" * 2000
        body = (
            '--b\r\nContent-Disposition: form-data; name="download"\r\n\r\n1\r\n'
            f'--b\r\nContent-Disposition: form-data; name="file"; filename="list.csv"\r\n\r\n{rows}\r\n--b--\r\n'
        )
        with urlopen(
            Request(site + "batch", body.encode(), {"Content-Type": "multipart/form-data; boundary=b"})
        ) as answer:
            return answer.read().decode().count(f",ok,{size} H9,")

    with ThreadPoolExecutor(12) as pool:
        assert list(pool.map(converted, range(19, 31))) == [2000] * 12
