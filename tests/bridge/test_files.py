import base64
import json

from makespan.bridge import handle


def read(text, **request):
    request |= {"op": "files.read", "data": base64.b64encode(text.encode()).decode()}
    return json.loads(handle(json.dumps(request), print))


def test_a_list_goes_to_the_usual_model_and_headers_overrule_it():
    assert read("1 2 3", usual="deterioration")["model"] == "deterioration"
    assert read("time,rate\n1,0", usual="deterioration")["model"] == "learning"


def test_a_preview_shows_conversions_and_ignored_rows():
    reply = read("id,time\nA,1:30\nTotal,1:30", parameters={"oven": {"capacity": 1}})
    job, total = reply["table"]["rows"]
    assert job["cells"][1] == {"text": "1:30", "readAs": "90"}
    assert (job["ignored"], total["ignored"], len(reply["instance"]["jobs"])) == (False, True, 1)


def test_a_question_comes_with_its_answers_and_the_table():
    reply = read("id\ttime\nA\t1,234")
    assert reply["question"] == {"option": "decimal", "answers": [["1234", "point"], ["1.234", "comma"]]}
    assert "instance" not in reply and reply["table"]["rowCount"] == 1


def test_a_file_that_no_choice_could_mend_is_an_error():
    assert "cut off" in read('{"model":')["error"]["message"]
